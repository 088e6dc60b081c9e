// Your Pac-Man for Royale. If it is caught, it plays on as a ghost.
//   pachost run config.yaml --watch     play, and watch in a browser
//   pachost check mybot.js              look for mistakes
// pachost.d.ts lists all that you can call.

/**
 * Runs on each move, and returns "North", "East", "South", "West" or "Stop".
 * @param {Agent} me
 * @param {GameState} state
 * @returns {string}
 */
function chooseAction(me, state) {
  const here = state.getPosition();
  if (state.isGhost()) {
    return me.findFirstStep(here, state.getPacmanPositions()) ?? "Stop";
  }

  // Next: keep off the cells beside ghosts too, and hunt them while state.getPowerTimer() lasts.
  const avoid = state.getGhostPositions();
  me.debugDraw(avoid, [1, 0, 0], true); // tints those cells in the viewer
  return me.findFirstStep(here, state.getFood(), avoid) ?? "Stop";
}
