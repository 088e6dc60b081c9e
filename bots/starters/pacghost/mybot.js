// Your side for Pac-Ghost: pieces 0 and 1 are the Pacs, and 2 to 4 the Ghosts.
//   pachost run config.yaml --watch     play, and watch in a browser
//   pachost check mybot.js              look for mistakes
// pachost.d.ts lists all that you can call.

/**
 * Runs on each turn. It returns "L", "R", "U", "D" or "F" (stay) for each piece, then whether each Ghost bombs.
 * @param {Agent} me
 * @param {GameState} state
 * @returns {(string | boolean)[]}
 */
function chooseAction(me, state) {
  /**
   * A Pac goes to food that you have seen, or else explores.
   * @param {number} piece
   */
  function forage(piece) {
    const here = state.getPosition(piece);
    const avoid = state.getNegativeFood();
    return me.findFirstStep(here, state.getFood(), avoid) ?? me.findFirstStep(here, state.getUnseen(), avoid) ?? "F";
  }

  // Next: send the Ghosts after the other side's Pacs with me.ghosts.findFirstStep, and bomb when they are near.
  return [forage(0), forage(1), "F", "F", "F", false, false, false];
}
