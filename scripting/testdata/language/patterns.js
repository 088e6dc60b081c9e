// Destructuring, swaps and returned literals, which the tree pass runs without making arrays or iterators.
const show = (...values) => console.log(JSON.stringify(values));
function* noisy(log) {
  try { for (let i = 0; ; i++) { log.push(`give ${i}`); yield i; } } finally { log.push("closed"); }
}
{
  const log = [];
  const [a, , b] = noisy(log), [c, d, e] = new Set("xy"), [f, g] = "😀z", [h, i] = [7];
  show(a, b, c, d, e, f, g, h, i, log);
}
{
  const own = [1, 2];
  own[Symbol.iterator] = function* () { yield "own"; };
  const [first, second] = own;
  for (const item of own) show(first, second, item);
}
for (const bad of [null, undefined, 3, {}]) {
  try { const [x] = bad; show(x); } catch (error) { show(error.name); }
}

const cells = [1, 2, 3], box = { at: 0 };
let p = 0, q = 2;
[cells[p], cells[q]] = [cells[q], cells[p]];
[p, cells[p]] = [1, 9];
[box.at, q] = cells;
[p, q] = [() => 0, q];
show(cells, box, p.name, q);
let rest;
const set = new Set([4, 5, 6]);
show(([p, ...rest] = set) === set, p, rest);

function divide(n) {
  if (n < 10) return [0, n];
  const [tens, ones] = divide(n - 10), [again] = divide(n % 10);
  return n % 2 ? [tens + 1 + again, ones] : [divide(n - 10)[0] + 1, divide(n - 10)[1]];
}
const [tens, ones] = divide(47);
show(tens, ones, divide(30)[0] + divide(20)[0]);

function kept(n) { return [n, n + 1]; }
const one = kept(1), [two] = kept(2);
show(one, two, kept(3) === kept(3));

function guarded(n) {
  try { return [n]; } finally { if (n > 0) guarded(n - 1); }
}
show(guarded(2)[0]);

class Searcher {
  best(depth) {
    if (depth === 0) return { value: 1, path: "" };
    const { value, path } = this.best(depth - 1), { value: other, missing } = this.best(0);
    return { value: value * 2 + other, path: path + (missing ?? depth) };
  }
  last(n) { return [n]; }
}
const { value, path } = new Searcher().best(3);
show(value, path, [1, 2].map(new Searcher().last), new Searcher().last(5)[0]);

show([[1, 2], [3, 4]].map(([x, y], index) => x * y + index), (([x], { y }) => x + y).length);
try { for (const [cells] of [cells]) show(cells); } catch (error) { show(error.name); }
