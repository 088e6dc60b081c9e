// Holes, the default order of a sort, and the order of microtasks.
const show = (list) => console.log(JSON.stringify(list), list.length, Object.keys(list).join());
const tail = () => { const list = [1, 2]; list.length = 5; return list; };
for (const make of [() => new Array(4), () => [3, , 1, , ,], tail, () => [], () => [1, 2, 3]]) {
  const list = make();
  console.log(list.includes(undefined), list.indexOf(undefined), list.findIndex((n) => n === undefined), list.some((n) => !n));
  show(list.reverse());
  list.push(7);
  show(list.map((n) => n + 1));
  show(list.reverse().filter(() => true));
  show([...list]);
}
const shrinking = [1, 2, 3];
console.log(shrinking.findLastIndex((n, i) => (shrinking.length = 0) || i === 0 && n === undefined));

const mixed = () => [10, "10", 9, 1e21, -0, 0, "0", 0.5, -1, NaN, Infinity, "é", "\uffff", "\ud83d\ude00", "\ud800", "a", "", "B", 1e-7];
for (const make of [mixed, () => [2, undefined, 10, , 1], () => [[2], [10], null, true], () => [5]]) {
  const list = make(), copy = list.toSorted();
  show(list);
  console.log(list.sort() === list, copy !== list, copy.map((n) => Object.is(n, -0) ? "-0" : typeof n).join());
  show(list);
  show(copy);
}
queueMicrotask(() => queueMicrotask(() => console.log("third")));
Promise.resolve().then(() => console.log("first"));
queueMicrotask(() => console.log("second"));
