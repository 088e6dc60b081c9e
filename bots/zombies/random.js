// The smallest bot: any legal action, for Pac-Man or for each zombie.

function any(actions) {
  return actions.length > 0 ? actions[Math.floor(Math.random() * actions.length)] : "STAY";
}

function chooseAction(me, state) {
  if (me.index === 0) return any(state.getLegalActions());
  return state.getZombiePositions().map((zombie) => any(state.getZombieActions(zombie)));
}
