// A careful raider with a guard. The raider takes a few dots at a time, by paths on which no ghost in sight can meet it,
// and brings them home. The guard chases what it sees, and otherwise goes where a dot has just been eaten.

const LOAD = 4; // dots that are worth a trip home
const MEMORY = 4; // moves for which a ghost is feared once it is out of sight

function registerInitialState(me, state) {
  const x = Math.floor(state.getWidth() / 2) - (me.red ? 1 : 0);
  me.border = Array.from({ length: state.getHeight() }, (_, y) => pos(x, y)).filter((cell) => !state.hasWall(cell));
  me.post = me.border[Math.floor(me.border.length / 2)];
  me.ghosts = [];
  me.fear = 0;
}

function opponentsInSight(me, state) {
  return me.getOpponents(state).map((index) => state.getAgentState(index)).filter((agent) => agent.getPosition());
}

// The first step toward the nearest goal, by cells that the raider reaches before any ghost can.
function safeStep(me, state, isGoal) {
  const here = state.getAgentPosition(me.index);
  const walls = state.getWalls();
  const seen = new Set([here]);
  const queue = [{ cell: here, steps: 0, first: null }];
  for (const { cell, steps, first } of queue) {
    if (first && isGoal(cell)) return me.getFirstStep(here, first);
    for (const next of Actions.getLegalNeighbors(cell, walls)) {
      const met = (ghost) => me.getMazeDistance(next, ghost) <= steps + 1;
      if (seen.has(next) || (state.isRed(next) !== me.red && me.ghosts.some(met))) continue;
      seen.add(next);
      queue.push({ cell: next, steps: steps + 1, first: first ?? next });
    }
  }
  return null;
}

function flee(me, state) {
  const values = new Counter();
  for (const action of state.getLegalActions(me.index)) {
    const next = Actions.getSuccessor(state.getAgentPosition(me.index), action);
    values[action] = Math.min(3, me.getNearestDistance(next, me.ghosts) ?? 3) + Math.random();
  }
  return values.argMax();
}

function raid(me, state) {
  const ghosts = opponentsInSight(me, state).filter((agent) => !agent.isPacman && agent.scaredTimer < 4);
  if (ghosts.length > 0 || --me.fear <= 0) {
    me.ghosts = ghosts.map((agent) => agent.getPosition());
    me.fear = MEMORY;
  }
  const here = state.getAgentPosition(me.index);
  const food = me.getFood(state);
  const capsules = me.getCapsules(state);
  const carrying = state.getAgentState(me.index).numCarrying;
  const chased = (me.getNearestDistance(here, me.ghosts) ?? Infinity) <= 4;
  const late = state.getMovesLeft() / 4 < me.getNearestDistance(here, me.border) + 3;
  const isHome = (cell) => state.isRed(cell) === me.red;

  const goHome = carrying > 0 && (carrying >= LOAD || chased || late || food.count() <= 2);
  const isGoal = goHome ? isHome : (cell) => food.get(cell);
  return safeStep(me, state, (cell) => isGoal(cell) || (chased && capsules.includes(cell)))
    ?? (isHome(here) ? null : safeStep(me, state, isHome))
    ?? flee(me, state);
}

function guard(me, state) {
  const here = state.getAgentPosition(me.index);
  const before = me.getPreviousObservation();
  const food = me.getFoodYouAreDefending(state);
  const eaten = before && me.getFoodYouAreDefending(before).asList().find((cell) => !food.get(cell));
  const invaders = opponentsInSight(me, state).filter((agent) => agent.isPacman).map((agent) => agent.getPosition());
  me.target = me.getNearest(here, invaders) ?? eaten ?? (me.target === here ? null : me.target);

  const scared = state.getAgentState(me.index).scaredTimer > 0;
  const values = new Counter();
  for (const action of state.getLegalActions(me.index)) {
    const next = Actions.getSuccessor(here, action);
    const unsafe = state.isRed(next) !== me.red || (scared && (me.getNearestDistance(next, invaders) ?? 2) < 2);
    values[action] = -me.getMazeDistance(next, me.target ?? me.post) - (unsafe ? 100 : 0) + Math.random();
  }
  return values.argMax();
}

function chooseAction(me, state) {
  return me.index < 2 ? raid(me, state) : guard(me, state);
}
