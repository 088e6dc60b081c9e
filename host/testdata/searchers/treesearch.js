// Monte Carlo tree search, with rollouts written in the script.
class Node {
  constructor(state, parent, action, index) {
    this.state = state;
    this.parent = parent;
    this.action = action;
    this.children = [];
    this.untried = state.getLegalActions(index).filter((a) => a !== Directions.STOP);
    this.visits = 0;
    this.total = 0;
  }

  bound() {
    return this.total / this.visits + 1.4 * Math.sqrt(Math.log(this.parent.visits) / this.visits);
  }

  bestChild() {
    return this.children.reduce((best, child) => (child.bound() > best.bound() ? child : best));
  }
}

const pick = (list) => list[Math.floor(Math.random() * list.length)];

function rollout(me, state, target) {
  for (let step = 0; step < 12 && !state.isOver(); step++) {
    const back = Directions.REVERSE[state.getAgentState(me.index).getDirection()];
    const legal = state.getLegalActions(me.index);
    const onward = legal.filter((a) => a !== "Stop" && a !== back);
    state = state.generateSuccessor(me.index, pick(onward.length > 0 ? onward : legal));
  }
  const distance = me.getMazeDistance(state.getAgentPosition(me.index), target);
  return me.getScore(state) + state.getAgentState(me.index).numCarrying - distance / 50;
}

function chooseAction(me, state) {
  const target = me.getNearest(state.getAgentPosition(me.index), me.getFood(state));
  const root = new Node(state, null, null, me.index);
  while (budget.left() > 20000) {
    let node = root;
    while (node.untried.length === 0 && node.children.length > 0) node = node.bestChild();
    if (node.untried.length > 0) {
      const action = node.untried.pop();
      const child = new Node(node.state.generateSuccessor(me.index, action), node, action, me.index);
      node.children.push(child);
      node = child;
    }
    const reward = rollout(me, node.state, target);
    for (; node !== null; node = node.parent) {
      node.visits++;
      node.total += reward;
    }
  }
  return root.children.reduce((a, b) => (b.visits > a.visits ? b : a)).action;
}
