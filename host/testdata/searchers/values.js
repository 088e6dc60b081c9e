// Value iteration over the maze, in plain arrays, for as many sweeps as the budget allows.
function chooseAction(me, state) {
  const width = state.getWidth(), height = state.getHeight(), food = me.getFood(state);
  const steps = [1, -1, height, -height], open = [], reward = [];
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) {
      open.push(!state.hasWall(x, y));
      reward.push(food.get(x, y) ? 10 : -0.1);
    }
  }
  let values = new Array(open.length).fill(0);
  while (budget.left() > 100000) {
    const next = values.slice();
    for (let cell = 0; cell < open.length; cell++) {
      if (!open[cell]) continue;
      let best = -Infinity;
      for (let k = 0; k < 4; k++) {
        const near = cell + steps[k];
        if (open[near]) best = Math.max(best, values[near]);
      }
      next[cell] = reward[cell] + 0.9 * best;
    }
    values = next;
  }
  const worth = (action) => {
    const { x, y } = state.generateSuccessor(me.index, action).getAgentPosition(me.index);
    return values[x * height + y];
  };
  return state.getLegalActions(me.index).sort((a, b) => worth(b) - worth(a))[0];
}
