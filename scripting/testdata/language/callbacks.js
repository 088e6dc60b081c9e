// Callbacks of built-ins, which the tree pass makes only once, must see what a fresh closure would.
const show = (...values) => console.log(JSON.stringify(values));
function tree(depth, scale) {
  return depth === 0 ? [scale] : [1, 2].map((n) => tree(depth - 1, scale * 10 + n).reduce((sum, x) => sum + x + depth, 0) + scale);
}
show(tree(3, 1));

function changing() {
  let limit = 1, count = 0;
  const results = [];
  for (; limit < 4; limit++) results.push([1, 2, 3].filter((n) => n <= limit).length);
  [1, 2, 3].forEach((n) => { count += n; });
  const readers = [0].map(() => () => limit);
  const bump = () => limit++;
  results.push([1, 2].map(() => bump() + limit), count, readers[0]());
  return results;
}
show(changing());

class Scorer {
  #secret = 5;
  weights = [1, 2].map((n) => n * this.#secret);
  constructor(bonus) { this.bonus = bonus; }
  all(list, extra) { return list.map((n, i, whole) => [n].map((m) => m + this.bonus + extra + i + whole.length)[0], null); }
  total() { return [1].map(() => arguments.length + this.weights[1]); }
}
show(new Scorer(10).all([1, 2], 100), new Scorer(20).all([1], 200), new Scorer(0).total(1, 2));

function failing(n) {
  return [1, 2].map((i) => { try { return [1].map(() => { if (i === 1) throw n; return n + i; }); } catch (e) { return e * 100 + n; } });
}
show(failing(1), failing(2));

function* paused(start) { return [1, 2].reduce((sum, n) => sum + n * start, yield); }
const first = paused(1), second = paused(10);
first.next(); second.next();
show(first.next(0).value, second.next(0).value, ((none, k) => none?.map((n) => n + k))(null, 1));
