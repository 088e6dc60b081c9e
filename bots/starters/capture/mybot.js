// Your team for Capture the Flag. Both of its agents run this file, each with its own `me`.
//   pachost run config.yaml --watch     play, and watch in a browser
//   pachost check mybot.js              look for mistakes
// pachost.d.ts lists all that you can call.

const LOAD = 3; // how many dots to carry before taking them home

/**
 * Runs once for each agent, before the first move. Keep whatever you like on `me`.
 * @param {Agent} me
 * @param {GameState} state
 */
function registerInitialState(me, state) {
  me.home = state.getInitialAgentPosition(me.index);
}

/**
 * Runs on each move, and returns "North", "South", "East", "West" or "Stop".
 * @param {Agent} me
 * @param {GameState} state
 * @returns {string}
 */
function chooseAction(me, state) {
  const here = state.getAgentPosition(me.index) ?? me.home;
  const dot = me.getNearest(here, me.getFood(state));
  const target = dot === null || state.getAgentState(me.index).numCarrying >= LOAD ? me.home : dot;

  // Next: keep away from ghosts, and have one agent defend. me.getOpponents(state) lists the other team's agents.
  me.debugDraw(target, [1, 1, 0], true); // tints that cell in the viewer
  return me.getFirstStep(here, target) ?? "Stop";
}
