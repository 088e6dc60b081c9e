// The smallest bot: any legal move for each piece, and a bomb now and then.

function chooseAction(me, state) {
  const moves = [0, 1, 2, 3, 4].map((piece) => {
    const actions = state.getLegalActions(piece);
    return actions[Math.floor(Math.random() * actions.length)];
  });
  return [...moves, Math.random() < 0.1, Math.random() < 0.1, Math.random() < 0.1];
}
