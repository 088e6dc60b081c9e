// Both agents attack, as many strong contest teams do, and nobody stays at home. They share the dots out, keep to cells
// that they reach before any ghost, take a capsule when they are chased, and bank when the way home is about to close.

const LOAD = 12; // dots that are worth a trip home even with no ghost about
const NEAR = 6; // steps within which a ghost is a danger
const APART = 5; // steps round the team-mate's dot, within which the dots are left to it
const CHOICES = 20; // the nearest dots, which are all that an agent thinks about
const PATIENCE = 12; // moves without a dot, after which an agent tries another way in

const targets = new Map(); // the dot that each agent is going for

function registerInitialState(me, state) {
  const x = Math.floor(state.getWidth() / 2) - (me.red ? 1 : 0);
  me.cells = state.getWalls().asList(false);
  me.border = me.cells.filter((cell) => cell.x === x); // the last column of our half
  me.idle = 0;
}

// The likeliest cell of each opponent that could eat this agent soon.
function findGhosts(me, state, here) {
  const scared = state.getAgentState(me.index).scaredTimer > 0;
  return me.getOpponents(state)
    .filter((index) => (state.getAgentState(index).isPacman ? scared : state.getAgentState(index).scaredTimer < 4))
    .map((index) => me.getBelief(index).argMax())
    .filter((cell) => me.getMazeDistance(here, cell) <= NEAR);
}

// The cells to treat as walls: those near by on which a ghost can meet this agent and eat it.
function findDanger(me, state, here, ghosts) {
  if (ghosts.length === 0) return [];
  const [mine, theirs] = [me.getDistanceMap(here), me.getDistanceMap(ghosts)];
  const scared = state.getAgentState(me.index).scaredTimer > 0;
  return me.cells.filter((cell) => mine.get(cell) <= NEAR && theirs.get(cell) <= mine.get(cell) && (scared || state.isRed(cell) !== me.red));
}

// The nearest dot that the team-mate is not going for, and from which a chased agent could still get out.
function chooseDot(me, state, here, ghosts, danger) {
  const taken = targets.get((me.index + 2) % 4);
  const [mine, mates] = [me.getDistanceMap(here, danger), me.getDistanceMap(taken ?? [])];
  const dots = me.getFood(state).asList().filter((dot) => mine.get(dot) !== null);
  const free = dots.filter((dot) => (mates.get(dot) ?? Infinity) > APART);
  const nearest = (free.length > 0 ? free : dots).sort((a, b) => mine.get(a) - mine.get(b)).slice(0, CHOICES);
  return nearest.find((dot) => !ghosts.some((ghost) => isTrap(me, here, dot, ghost))) ?? null;
}

// Whether a ghost can take a cell on the way to a dot, behind the agent, that leaves it no way home.
function isTrap(me, here, dot, ghost) {
  const path = [here, ...(me.getPath(here, dot) ?? [])];
  const door = path.slice(0, 2 * NEAR).findIndex((cell) => me.getNearest(dot, me.border, [cell]) === null);
  return door >= 0 && me.getMazeDistance(ghost, path[door]) <= 2 * (path.length - 1) - door;
}

// An agent that keeps being turned back walks to a gap in the border drawn at random.
function chooseDetour(me, state, here) {
  const dots = me.getFood(state).count();
  const waiting = dots === me.dots && me.getNearestDistance(here, me.border) <= NEAR;
  [me.dots, me.idle] = [dots, waiting ? me.idle + 1 : 0];
  if (me.idle > PATIENCE) [me.detour, me.idle] = [me.border[Math.floor(Math.random() * me.border.length)], 0];
  if (me.detour === here || me.idle === PATIENCE) me.detour = null;
  return me.detour;
}

// With nowhere safe to go, the step that leads furthest from the ghosts.
function flee(me, state, here, ghosts) {
  const room = new Counter();
  for (const action of state.getLegalActions(me.index)) {
    room[action] = (me.getNearestDistance(Actions.getSuccessor(here, action), ghosts) ?? 0) + Math.random();
  }
  return room.argMax();
}

function chooseAction(me, state) {
  const here = state.getAgentPosition(me.index);
  const { numCarrying, isPacman } = state.getAgentState(me.index);
  const ghosts = findGhosts(me, state, here);
  const danger = findDanger(me, state, here, ghosts);
  const nearest = (cells) => me.getNearest(here, cells, danger);

  const chased = isPacman && ghosts.length > 0;
  const late = state.getMovesLeft() / 4 < me.getNearestDistance(here, me.border) + 4;
  const bank = numCarrying > 0 && (numCarrying >= LOAD || late || (chased && numCarrying > 2) || me.getFood(state).count() <= 2);
  const dot = bank ? null : chooseDot(me, state, here, ghosts, danger);
  targets.set(me.index, dot);

  const goal = (chased ? nearest(me.getCapsules(state)) : null) ?? chooseDetour(me, state, here) ?? dot ?? nearest(me.border);
  const action = goal && me.getFirstStep(here, goal, danger);
  return action && action !== "Stop" ? action : flee(me, state, here, ghosts);
}
