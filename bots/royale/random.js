// The smallest bot: any legal action.

function chooseAction(me, state) {
  const actions = state.getLegalActions(me.index);
  return actions[Math.floor(Math.random() * actions.length)];
}
