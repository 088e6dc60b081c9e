// Alpha-beta over the agents in sight, one level deeper each time until the budget is spent.
const RESERVE = 20000;

function evaluate(me, state) {
  const here = state.getAgentPosition(me.index);
  const agent = state.getAgentState(me.index);
  let value = 100 * me.getScore(state) + 10 * agent.numCarrying;
  value -= me.getMazeDistance(here, me.target);
  for (const opponent of me.opponents) {
    const there = state.getAgentPosition(opponent);
    if (there !== null && agent.isPacman) value += Math.min(6, me.getMazeDistance(here, there));
  }
  return value;
}

function search(me, state, agents, turn, depth, alpha, beta) {
  if (depth === 0 || state.isOver() || budget.left() < RESERVE) return [evaluate(me, state), "Stop"];
  const agent = agents[turn % agents.length];
  const maximise = me.team.includes(agent);
  let best = maximise ? -Infinity : Infinity;
  let bestAction = "Stop";
  for (const action of state.getLegalActions(agent)) {
    const [value] = search(me, state.generateSuccessor(agent, action), agents, turn + 1, depth - 1, alpha, beta);
    if (maximise ? value > best : value < best) {
      best = value;
      bestAction = action;
    }
    if (maximise) alpha = Math.max(alpha, best);
    else beta = Math.min(beta, best);
    if (alpha >= beta) break;
  }
  return [best, bestAction];
}

function chooseAction(me, state) {
  me.team = me.getTeam(state);
  me.opponents = me.getOpponents(state);
  me.target = me.getNearest(state.getAgentPosition(me.index), me.getFood(state));
  const agents = [me.index, ...me.opponents.filter((opponent) => state.getAgentPosition(opponent))];
  let choice = "Stop";
  for (let depth = 1; budget.left() > RESERVE; depth++) {
    const [, action] = search(me, state, agents, 0, depth, -Infinity, Infinity);
    if (budget.left() > RESERVE) choice = action;
  }
  return choice;
}
