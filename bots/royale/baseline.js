// As a Pac-Man: keep out of the ghosts' reach, go a little out of the way for fruit and capsules, eat the nearest food,
// and hunt while invincible. As a ghost: chase the nearest Pac-Man, so that it scores no more.

const MEMORY = 4; // turns for which a ghost is feared once it is out of sight
const DETOUR = 8; // the most steps that fruit or a capsule is worth

function registerInitialState(me) {
  me.danger = [];
  me.fear = 0;
}

// Go on, and never back: every cell has two ways out.
function wander(state) {
  const back = Directions.REVERSE[state.getDirection()];
  const actions = state.getLegalActions().filter((action) => action !== "Stop" && action !== back);
  return actions[Math.floor(Math.random() * actions.length)];
}

// The cells on which the ghosts last seen could be after their next move.
function danger(me, state, ghosts) {
  me.fear--;
  if (ghosts.length > 0) {
    me.danger = ghosts.flatMap((ghost) => state.getLegalNeighbors(ghost));
    me.fear = MEMORY;
  }
  return me.fear > 0 ? me.danger : null;
}

function chooseAction(me, state) {
  const here = state.getPosition();
  if (state.isGhost()) {
    return me.findFirstStep(here, state.getPacmanPositions(), null, DETOUR) ?? wander(state);
  }

  const ghosts = state.getGhostPositions();
  const power = state.getPowerTimer();
  let avoid = danger(me, state, ghosts);
  if (power > 1) {
    const hunt = me.findFirstStep(here, ghosts, null, power - 1);
    if (hunt) return hunt;
    avoid = null;
  }
  return me.findFirstStep(here, state.getCapsules(), avoid, DETOUR)
    ?? me.findFirstStep(here, state.getFruit(), avoid, DETOUR)
    ?? me.findFirstStep(here, state.getFood(), avoid)
    ?? wander(state);
}
