// Your Pac-Man for Zombies: cure or shoot them all, and then reach the exit.
//   pachost run config.yaml --watch     play, and watch in a browser
//   pachost check mybot.js              look for mistakes
// pachost.d.ts lists all that you can call.

/**
 * How good a state is for Pac-Man.
 * @param {Agent} me
 * @param {GameState} state
 * @returns {number}
 */
function evaluate(me, state) {
  if (state.isOver()) return state.getResult() === "won" ? 1000 : -1000;
  const goal = state.getNumZombies() === 0 ? state.getExitPosition() : state.getVaccinePosition();
  const distance = me.getNearestDistance(state.getPacmanPosition(), goal ?? state.getZombiePositions()) ?? 0;
  return -100 * state.getNumZombies() + (state.hasVaccine() ? 40 : 0) - distance;
}

/**
 * Runs on each turn, and returns "UP", "DOWN", "LEFT", "RIGHT" or "SHOOT".
 * @param {Agent} me
 * @param {GameState} state
 * @returns {string}
 */
function chooseAction(me, state) {
  // Next: look more than one turn ahead, so as not to be cornered.
  const values = Counter();
  for (const action of state.getLegalActions()) {
    values[action] = evaluate(me, state.generateTurn(action)) + Math.random(); // chance breaks ties
  }
  return values.argMax();
}
