// Berkeley's baseline team: one agent attacks and the other defends. Each tries every legal action, scores the state
// that follows, and picks one of the best. Neither fears ghosts, and the attacker hardly ever takes its dots home.

function registerInitialState(me, state) {
  me.home = state.getInitialAgentPosition(me.index);
  me.opponents = me.getOpponents(state);
  me.classic = state.isClassic();
}

// Eat dots, and be near the next one.
function attack(me, successor) {
  const food = me.getFood(successor);
  const progress = me.classic ? me.getScore(successor) : -food.count();
  return 100 * progress - (me.getNearestDistance(successor.getAgentPosition(me.index), food) ?? 0);
}

// Stay at home, chase the invaders in sight, and keep moving.
function defend(me, successor, action, backwards) {
  const agent = successor.getAgentState(me.index);
  let value = agent.isPacman ? 0 : 100;
  let nearest = null;
  for (const opponent of me.opponents) {
    const position = successor.getAgentPosition(opponent);
    if (position && successor.getAgentState(opponent).isPacman) {
      value -= 1000;
      nearest = Math.min(nearest ?? Infinity, me.getMazeDistance(agent.getPosition(), position));
    }
  }
  if (action === "Stop") value -= 100;
  if (action === backwards) value -= 2;
  return value - 10 * (nearest ?? 0);
}

function goHome(me, successor) {
  return -me.getMazeDistance(successor.getAgentPosition(me.index), me.home);
}

function chooseAction(me, state) {
  let evaluate = attack;
  let backwards = null;
  if (!me.classic && me.getFood(state).count() <= 2) {
    evaluate = goHome;
  } else if (me.index >= 2) {
    evaluate = defend;
    backwards = Directions.REVERSE[state.getAgentState(me.index).getDirection()];
  }

  let best = [];
  let bestValue = -Infinity;
  for (const action of state.getLegalActions(me.index)) {
    const value = evaluate(me, state.generateSuccessor(me.index, action), action, backwards);
    if (value > bestValue) {
      best = [action];
      bestValue = value;
    } else if (value === bestValue && evaluate !== goHome) {
      best.push(action);
    }
  }
  return best[Math.floor(Math.random() * best.length)];
}
