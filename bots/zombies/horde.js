// Zombies that learn, in the second seat:
//   pachost train docs/examples/learn-zombies.yaml --episodes 1000 --out horde.json
// They share one set of weights, by which each draws its direction. After each game the weights move toward the draws
// that were followed by more reward than usual (REINFORCE). The steps are bounded, so the weights cannot blow up.

const RATE = 0.5, DISCOUNT = 0.9, LARGEST_STEP = 1;
const NAMES = ["pacman", "pit", "obstacle", "vaccine"];
let weights, usualReward = 0;

// The original's three features, scaled so that a step changes each by about 1, and nearness to the vaccine.
function featuresOf(state, zombie, action) {
  const [pacman, pit, obstacle] = state.getZombieFeatures(zombie, action);
  const vaccine = state.getVaccinePosition();
  const [dx, dy] = { UP: [0, -1], DOWN: [0, 1], LEFT: [-1, 0], RIGHT: [1, 0] }[action];
  const toVaccine = vaccine ? manhattanDistance([zombie.x + dx, zombie.y + dy], vaccine) : 0;
  return [2 * pacman, pit === 0 ? -1 : 0, 40 * obstacle, -toVaccine];
}

// Draws by softmax, and adds to the slope how the weights would have to move to make that draw more likely.
function draw(state, zombie, slope) {
  const actions = state.getZombieActions(zombie);
  if (actions.length === 0) return "STAY";
  const features = actions.map((action) => featuresOf(state, zombie, action));
  const values = features.map((each) => each.reduce((sum, value, i) => sum + value * weights[i], 0));
  const highest = Math.max(...values);
  const odds = values.map((value) => Math.exp(value - highest));
  const total = odds.reduce((a, b) => a + b);
  let chosen = 0;
  for (let left = Math.random() * total - odds[0]; left > 0 && chosen < odds.length - 1; left -= odds[chosen]) chosen++;
  features.forEach((each, j) => each.forEach((value, i) => {
    slope[i] += value * ((j === chosen ? 1 : 0) - odds[j] / total);
  }));
  return actions[chosen];
}

function reward(me, state) {
  const last = me.turns.at(-1);
  if (last) last.reward = state.getReward(me.index) / 1000 - (state.getShots() < last.shots ? 1 : 0);
}

function registerInitialState(me) {
  weights ??= NAMES.map((name) => me.learned?.[name] ?? 0);
  me.turns = [];
}

function chooseAction(me, state) {
  reward(me, state);
  const slope = NAMES.map(() => 0);
  me.turns.push({ slope, shots: state.getShots(), reward: 0 });
  return state.getZombiePositions().map((zombie) => draw(state, zombie, slope));
}

function final(me, state) {
  if (!me.training) return;
  reward(me, state);
  const step = NAMES.map(() => 0);
  let gain = 0;
  for (const turn of me.turns.reverse()) {
    gain = turn.reward + DISCOUNT * gain;
    usualReward += 0.001 * (gain - usualReward);
    for (let i = 0; i < step.length; i++) step[i] += (gain - usualReward) * turn.slope[i] / me.turns.length;
  }
  weights = weights.map((weight, i) => weight + Math.max(-LARGEST_STEP, Math.min(LARGEST_STEP, RATE * step[i])));
}

function saveLearned() {
  return Object.fromEntries(NAMES.map((name, i) => [name, weights[i]]));
}
