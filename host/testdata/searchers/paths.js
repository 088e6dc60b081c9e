// Breadth-first search written by hand, from one dot after another until the budget is spent.
const STEPS = [["North", 0, 1], ["South", 0, -1], ["East", 1, 0], ["West", -1, 0]];

function distancesFrom(state, start) {
  const distances = new Map([[`${start.x},${start.y}`, 0]]);
  const queue = [{ x: start.x, y: start.y, cost: 0 }];
  while (queue.length > 0) {
    const { x, y, cost } = queue.shift();
    for (const [, dx, dy] of STEPS) {
      const nx = x + dx, ny = y + dy;
      if (state.hasWall(nx, ny)) continue;
      const key = `${nx},${ny}`;
      if (!distances.has(key)) {
        distances.set(key, cost + 1);
        queue.push({ x: nx, y: ny, cost: cost + 1 });
      }
    }
  }
  return distances;
}

function chooseAction(me, state) {
  const [x, y] = state.getAgentPosition(me.index);
  const dots = me.getFood(state).asList();
  let choice = "Stop", nearest = Infinity;
  for (let i = 0; budget.left() > 100000; i++) {
    const distances = distancesFrom(state, dots[i % dots.length]);
    for (const [action, dx, dy] of STEPS) {
      const distance = distances.get(`${x + dx},${y + dy}`);
      if (distance !== undefined && distance < nearest) [choice, nearest] = [action, distance];
    }
  }
  return choice;
}
