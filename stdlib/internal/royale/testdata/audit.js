// The test adds the baseline bot below, with its chooseAction renamed.

function assert(fact) {
  if (!fact) throw new Error("the audit failed");
}

function auditMaze(state, here) {
  const side = state.getWidth();
  const steps = { North: pos(0, -1), East: pos(1, 0), South: pos(0, 1), West: pos(-1, 0), Stop: pos(0, 0) };
  const open = Object.keys(steps).filter((action) => !state.hasWall(here, action));
  assert(open.join() === state.getLegalActions().join() && open.join() === state.getPossibleActions(here).join());
  open.forEach((action, i) => {
    const next = state.wrap(here.x + steps[action].x, here.y + steps[action].y);
    assert(state.getNextPosition(here, action) === next && state.getLegalNeighbors(here)[i] === next);
  });
  assert((state.getWallMask(here.x, here.y) & 2) === (open.includes("East") ? 0 : 2));
  assert(state.getTaxiDistance([0, 1], { x: side - 1, y: side - 2 }) === 4);
}

function auditPaths(me, state, here) {
  const goal = pos(0, Math.floor(Math.random() * state.getHeight()));
  const distance = me.getMazeDistance(here, goal);
  const path = me.findPath(here, [goal]);
  assert(path.length === distance && me.getPath(here, goal).length === distance);
  assert(me.findPath(here, goal, undefined, distance - 1) === null);
  assert(state.getNextPosition(here, me.findFirstStep(here, goal)) === (path[0] ?? here));
  const throughSeen = me.findPath(here, goal, state.getUnseen()) ?? [];
  assert(throughSeen.every((cell) => !state.getUnseen().get(cell)));
}

function auditSight(me, state, here) {
  const others = state.getVisibleCells().slice(1);
  const holding = (content) => others.filter((cell) => state.getContent(cell) === content);
  assert(holding("ghost").join() === state.getGhostPositions().join());
  assert(holding("capsule").every((cell) => state.getCapsules().includes(cell) && state.hasFood(cell)));
  assert(holding("empty").every((cell) => !state.getFruit().includes(cell) && !me.getFood(state).get(cell)));
  assert(!state.isGhost() || others.length === 120);
  assert(state.getContent(here.x + 6, here.y + 6) === null && state.getAgentPosition(me.index + 1) === null);
}

function chooseAction(me, state) {
  const here = state.getAgentPosition(me.index);
  auditMaze(state, here);
  auditPaths(me, state, here);
  auditSight(me, state, here);
  assert(state.isGhost() || state.getDirection() === (me.last ?? "North"));
  if (state.isGhost()) console.log("ghost");
  me.last = baseline(me, state);
  return me.last;
}

function final(me, state) {
  console.log("score " + state.getScore());
}

