// As Pac-Man: look three turns ahead, and head for the vaccine, then for a zombie, and at last for the exit.
// As the zombies: play as the standard ones do.

const DEPTH = 3;

function evaluate(me, state) {
  if (state.isOver()) return state.getResult() === "won" ? 10000 : -10000;
  let goal = state.getVaccinePosition();
  if (state.getNumZombies() === 0) {
    goal = state.getExitPosition();
  } else if (state.hasVaccine()) {
    goal = state.getZombiePositions();
  }
  const distance = (goal && me.getNearestDistance(state.getPacmanPosition(), goal)) ?? 0;
  return -100 * state.getNumZombies() + (state.hasVaccine() ? 40 : 0) - distance;
}

// The sum over the turns makes sooner better than later.
function search(me, state, depth) {
  const value = evaluate(me, state);
  if (depth === 0 || state.isOver()) return value * (depth + 1);
  let best = -Infinity;
  for (const action of state.getLegalActions()) {
    best = Math.max(best, search(me, state.generateTurn(action), depth - 1));
  }
  return value + best;
}

function chooseAction(me, state) {
  if (me.index === 1) return state.getZombiePositions().map((zombie) => state.getStandardActions(zombie)[0] ?? "STAY");
  const values = new Counter();
  for (const action of state.getLegalActions()) {
    values[action] = search(me, state.generateTurn(action), DEPTH - 1) + Math.random(); // chance breaks ties
  }
  return values.argMax();
}
