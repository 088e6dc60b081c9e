// The methods that have quick forms for plain arrays, on those and on others.
const show = (...values) => console.log(values.map((value) => JSON.stringify(value)).join(" "));
const attempt = (action) => { try { return action(); } catch (error) { return error.name; } };
class Stack extends Array {}
const kinds = {
  plain: () => [3, NaN, 1, undefined, 2], empty: () => [], holes: () => [3, , 1, , 2], frozen: () => Object.freeze([3, 1, 2]),
  sealed: () => Object.seal([3, 1, 2]), subclass: () => Stack.of(3, 1, 2),
  shortened: () => { const list = [3, 1, 2, 7, 7]; list.length = 3; list[4] = 5; return list; },
  like: () => ({ 0: 3, 2: 1, get length() { return 3; }, set length(_) {} }),
};
const calls = [
  ["push", 8, 9], ["pop"], ["shift"], ["unshift", 8, 9], ["splice", 1, 1], ["splice", -2], ["splice", 1, 0, 8, 9], ["splice", 9, -1, 8],
  ["splice", 0, 2, 7, 8], ["slice", 1, -1], ["slice", 2, 1], ["slice"], ["concat", [4]], ["fill", 0], ["includes", NaN], ["includes", undefined],
  ["indexOf", undefined], ["indexOf", 3, 1], ["indexOf", 2, -1], ["lastIndexOf", 1], ["some", (n) => n === undefined], ["every", (n) => n > 0],
  ["find", (n) => n < 3], ["findIndex", (n) => n === undefined], ["findLast", (n) => n > 0], ["findLastIndex", (n) => n > 2],
  ["map", (n, i, all) => i + all.length], ["filter", (n) => n !== 1],
];
for (const [name, make] of Object.entries(kinds)) {
  for (const [method, ...args] of calls) {
    const list = make(), result = attempt(() => Array.prototype[method].apply(list, args));
    if (result === "TypeError") show(name, method, result);
    else show(name, method, result, result instanceof Stack, list, Object.keys(list).join());
  }
}
show(attempt(() => Object.preventExtensions([1]).push(2)), attempt(() => Object.preventExtensions([1]).unshift(2)));
const people = ["b2", "a2", "c1", "d1", "e2"];
show(people.sort((a, b) => (a[1] - b[1]) * -1), [3, undefined, , 1].sort((a, b) => a - b), new Array(3).fill(7), new Int8Array([1, 2]).indexOf(2));

let reads = 0;
const counted = { 0: "x", get length() { reads++; return 1; } };
show([].map.call(counted, (item, _, whole) => whole === counted), Array.from(counted), Math.max.apply(null, counted), reads);
show([].lastIndexOf.call({ length: 2 ** 53 - 1, [2 ** 53 - 3]: 1 }, 1), attempt(() => new ArrayBuffer(2 ** 52)));
