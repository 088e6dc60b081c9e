// Monte Carlo search. To judge an action, the agent guesses where the hidden opponents are, plays the action, lets
// everyone move at random for a while, and scores what comes of it. It does so thousands of times, and takes the action
// with the best average. `pachost docs search` builds this bot step by step.

const LOAD = 5; // dots that are worth a trip home
const DOT = 10; // what a dot is worth, in steps
const DEPTH = 24; // moves in a rollout, of all agents together
const EXPLORATION = 20; // how long an action that looks worse keeps being tried
const SHARE = 0.25; // of a move's budget

function registerInitialState(me, state) {
  const home = state.getWalls().asList(false).filter((cell) => state.isRed(cell) === me.red);
  me.toHome = me.getDistanceMap(home);
  me.post = me.getNearest(state.getInitialAgentPosition((me.index + 1) % 4), home) ?? home[0];
}

// The distance from every cell to where this agent wants to be. The first agent raids, and the second guards.
function chooseGoal(me, state) {
  if (me.index >= 2) {
    const invaders = me.getOpponents(state).filter((index) => state.getAgentState(index).isPacman);
    if (invaders.length > 0) return me.getDistanceMap(invaders.map((index) => me.getBelief(index).argMax()));
    if (me.getScore(state) > 0) return me.getDistanceMap(me.post);
  }
  const { numCarrying } = state.getAgentState(me.index);
  const food = me.getFood(state);
  const late = state.getMovesLeft() / 4 < me.toHome.get(state.getAgentPosition(me.index)) + 5;
  const done = numCarrying >= LOAD || late || food.count() <= 2;
  return numCarrying > 0 && done ? me.toHome : me.getDistanceMap(food);
}

// A state's worth to this agent, in steps. Being eaten needs no term: it drops the dots and leaves the goal far away.
function evaluate(me, state, goal) {
  let dots = me.getScore(state) + state.getAgentState(me.index).numCarrying / 2;
  for (const index of me.getOpponents(state)) dots -= state.getAgentState(index).numCarrying / 2;
  return DOT * dots - (goal.get(state.getAgentPosition(me.index)) ?? 0);
}

// The state with each opponent on a cell drawn from the belief about it. One that is in sight stays where it is.
function guess(state, beliefs) {
  for (const [index, belief] of beliefs) state = state.withAgent(index, { position: util.sampleFromCounter(belief) });
  return state;
}

// What an action is worth in one guessed state: at once, and after one random future.
function sample(me, state, action, goal) {
  const next = state.generateSuccessor(me.index, action);
  return evaluate(me, next, goal) + evaluate(me, next.rollout((me.index + 1) % 4, DEPTH), goal);
}

// The UCB1 rule: try the action with the best average, plus a bonus for having been tried little.
function mostPromising(choices, samples) {
  const bound = ({ total, tries }) => total / tries + EXPLORATION * Math.sqrt(Math.log(samples) / tries);
  return choices.reduce((best, choice) => (bound(choice) > bound(best) ? choice : best));
}

function chooseAction(me, state) {
  const reserve = (1 - SHARE) * budget.left();
  const goal = chooseGoal(me, state);
  const beliefs = me.getOpponents(state).map((index) => [index, me.getBelief(index)]);
  const play = (action) => sample(me, guess(state, beliefs), action, goal);
  const choices = state.getLegalActions(me.index).map((action) => ({ action, total: play(action), tries: 1 }));
  for (let samples = choices.length; budget.left() > reserve; samples++) {
    const choice = mostPromising(choices, samples);
    choice.total += play(choice.action);
    choice.tries++;
  }
  return choices.reduce((best, choice) => (choice.total / choice.tries > best.total / best.tries ? choice : best)).action;
}
