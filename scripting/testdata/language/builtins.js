"use strict";
const rows = Array.from({ length: 12 }, (_, id) => ({ id, rank: id % 3 }));
console.log(rows.sort((a, b) => -(a.rank - b.rank)).map((row) => row.id).join(), [10, 9, 1].sort().join());
console.log([1, [2, [3, [4]]]].flat(2).length, [1, 2].flatMap((n) => [n, n]).join(), [3, 1, 2].toSorted().at(-1), [1, 2, 3].slice(-2).join());
const queue = [1, 2, 3];
console.log(queue.shift(), queue.unshift(7, 8), queue.splice(1, 2, 0).join(), queue.concat([5], 6).join(), queue.includes(3));
class Tally extends Map { add(key) { return this.set(key, (this.get(key) ?? 0) + 1); } }
const tally = new Tally([["a", 1]]).add("a").add("b");
console.log(tally instanceof Map, tally.constructor === Tally, new Map().constructor === Map, [...tally.keys()].join(), Object.fromEntries(tally).a);
console.log([...new Set("hello")].join(""), Math.max(...new Set([1, 5])), [..."ab"].length, new Set(new Map([[1, 2]]).values()).has(2));
const { first, ...others } = { first: 1, second: 2, third: 3 };
const [head, ...tail] = "xyz";
const sum = (start = 10, ...rest) => rest.reduce((a, b) => a + b, start);
for (const [key, ...values] of [[1, 2, 3]]) console.log(first, Object.keys({ ...others, ...null }).join(), head, tail.length, sum(undefined, 1, 2), key, values.length);
let power = 2; power **= 3;
const holder = { n: 3, list: [2, 3] }; let at = 0;
holder.n **= 2; holder.list[at++] **= 5;
console.log(power, holder.n, holder.list[0], at, (-8) ** 2, 2 ** -1, 2 ** 0.5, 10n ** 20n, 3n * 4n + 1n, 7 % -3, 2 ** 3 ** 2);
console.log("a-b-c".replace(/-(\w)/g, (_, c) => c.toUpperCase()), "a.b".replaceAll(".", "$&$&"), "1, 2,3".split(/,\s*/).join("|"), [..."a1b22".matchAll(/\d+/g)].map((m) => m.index).join());
console.log(new RegExp("(?<n>b+)", "i").exec("aBb").groups.n, /x/y.test("ax"), "abc".search("c"), /a/ instanceof RegExp, "aXb".split("X", 1).join());
console.log("5".padStart(3, "0"), "ab".repeat(2), " a ".trim(), "abc".substring(2, 0), (255).toString(16), (1.005).toFixed(2), parseInt("12px"), Number.parseFloat === parseFloat);
console.log(JSON.stringify({ a: [1, undefined], b: new Map(), toJSON: undefined, c: NaN }), JSON.stringify({ a: 1, b: 2 }, ["b"]), JSON.stringify([1], null, 1), JSON.stringify({ a: 1 }, (k, v) => (k ? v + 1 : v)), JSON.parse('{"a":[1]}').a[0]);
const cells = new Int32Array(4).fill(2);
console.log(cells.map((n, i) => n * i).join(), Uint8Array.from([1, 300]).join(), new Uint8Array(cells.buffer).length, cells instanceof Int32Array, cells.slice(1).length);
const date = new Date(2020, 1, 29, 12);
console.log(date.getDay(), date.getHours(), new Date("2020-02-29T12:00").getHours(), new Date("March 7, 2021 10:00").getHours(), Date.UTC(1970, 0, 2), date instanceof Date);
function endless(n) { return endless(n + 1) + 1; }
try { endless(0); } catch (error) { console.log(error instanceof RangeError, error.message); }
try { null.x; } catch (error) { console.log(error.name); } finally { console.log("finally"); }
function* evens() { try { for (let n = 0; ; n += 2) yield n; } finally { console.log("closed"); } }
for (const n of evens()) if (n > 2) break;
const tag = (parts, ...values) => parts.raw.join("|") + values;
let text = "";
for (let i = 0; i < 20000; i++) text += i % 10 + "";
console.log(tag`a${1}b${2}`, text.length, 1 + 2 + "3" + 4, [] + {}, typeof undeclared, (() => { try { undeclared = 1; } catch (e) { return e.name; } })());
const named = { method() {}, arrow: () => {} }, { fallback = () => {} } = {};
console.log(named.arrow.name, fallback.name, [].map.name, (function () {}) instanceof Function, Math.hypot(3, 4), Math.log2(8), Math.cbrt(27));
const original = { set: new Set([1]), when: new Date(5), cells }; original.self = original;
const copy = structuredClone(original);
console.log(copy.self === copy, copy.set !== original.set, copy.when.getTime(), copy.cells[3]);
(async () => { console.log(await Promise.all([1, Promise.resolve(2)])); })();
queueMicrotask(() => console.log("later"));
console.log("sooner");
