// Q-learning on features that are held by name.
const weights = { bias: 0, food: 0, ghost: 0, home: 0 };

function featuresOf(cell, action) {
  return { bias: 1, food: (cell + action) % 7 / 7, ghost: cell * action % 5 / 5, home: cell % 3 / 3 };
}

function valueOf(features) {
  let sum = 0;
  for (const [name, amount] of Object.entries(features)) sum += weights[name] * amount;
  return sum;
}

for (let cell = 1; cell <= 500; cell++) {
  let best = null, bestValue = -Infinity;
  for (let action = 1; action <= 4; action++) {
    const features = featuresOf(cell, action), value = valueOf(features);
    if (value > bestValue + 1e-9) [best, bestValue] = [features, value];
  }
  const error = cell % 2 - bestValue;
  for (const name in best) weights[name] += 0.01 * error * best[name];
}
console.log(Math.floor(1000 * weights.bias));
