// Exact inference over a grid, with counted loops.
const WIDTH = 20, HEIGHT = 10;
let belief = new Array(WIDTH * HEIGHT).fill(1);
for (let turn = 0; turn < 30; turn++) {
  const next = [];
  let total = 0;
  for (let i = 0; i < belief.length; i++) {
    const chance = belief[i] * (1 + (i + turn) % 3);
    next[i] = chance;
    total = total + chance;
  }
  for (let i = 0; i < next.length; i++) next[i] = next[i] / total;
  belief = next;
}
let best = 0;
for (let i = 0; i < WIDTH * HEIGHT; i++) best = Math.max(best, belief[i]);
console.log(Math.round(1e5 * best));
