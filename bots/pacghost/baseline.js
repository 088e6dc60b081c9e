// The Pacs go to the nearest food that they know of, round negative food, and otherwise explore. The Ghosts chase the
// opponent's Pacs, and bomb when that would freeze one of those and none of their own.

const NEAR = 12; // the most steps that known food is worth while there is more to explore

function movePac(me, state, piece, taken) {
  const here = state.getPosition(piece);
  const avoid = state.getNegativeFood();
  for (const cell of taken) avoid.set(cell, true);
  return me.findFirstStep(here, state.getFood(), avoid, NEAR)
    ?? me.findFirstStep(here, state.getUnseen(), avoid)
    ?? me.findFirstStep(here, state.getFood(), taken);
}

function inBlast(centre, cell) {
  return Math.abs(centre.x - cell.x) <= 2 && Math.abs(centre.y - cell.y) <= 2;
}

function chooseAction(me, state) {
  const own = state.getPositions();
  const theirs = state.getOpponentPositions();
  const taken = [...theirs, ...own];

  const moves = [0, 1, 2, 3, 4].map((piece) => {
    let move = piece < 2 ? movePac(me, state, piece, taken) : me.ghosts.findFirstStep(own[piece], theirs[piece % 2], own);
    let next = state.getNextPosition(piece, move ?? "F");
    if (!move || state.isFrozen(piece) || next === theirs[0] || next === theirs[1]) {
      [move, next] = ["F", own[piece]];
    }
    own[piece] = next;
    taken.push(next);
    return move;
  });

  const bombs = [2, 3, 4].map((ghost) => {
    const [at, prey] = [own[ghost], theirs[ghost % 2]];
    return inBlast(at, prey) && !inBlast(at, own[0]) && !inBlast(at, own[1]) && (state.getBombValue(prey) ?? 0) <= 1;
  });
  return [...moves, ...bombs];
}
