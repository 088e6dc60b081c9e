console.log([1, 2, 3], { a: 1, "b-c": "two", d: [null, undefined, true] }, [], {}, [[]], -0, 10n, Symbol("s"));
console.log({ a: { b: { c: { d: 1 } } } }, [[[[1]]]], ["it's", 'say "hi"', "a\nb"]);
console.log(new Map([["a", 1], [{ x: 1 }, [2]]]), new Set([1, "two"]), new Map(), new Float64Array(3));
class Agent { constructor() { this.index = 0; } get hidden() { return 1; } }
class Guard extends Agent {}
console.log(new Guard(), Agent, Guard, () => 1, function named() {}, Math.max, Object.create(null), /a+/g);
const loop = { name: "loop", list: [] };
loop.list.push(loop);
console.log(loop);
console.log([1, , , 4], new Array(5), { get x() { return 1; }, set x(v) {} }, Object.assign([1], { extra: 2 }));
console.log(Array.from({ length: 30 }, (_, i) => i * i));
console.log(Array.from({ length: 120 }, (_, i) => i % 7));
console.log(["North", "South", "East", "West", "Stop", "North", "South", "East"]);
console.log(Array.from({ length: 26 }, (_, i) => String.fromCharCode(97 + i).repeat(1 + i % 3)));
console.log([{ x: 1, y: 2, name: "the first of them" }, { x: 3, y: 4, name: "the second of them" }, { x: 5, y: 6 }]);
console.log([[0, 1, 0], [1, 0, 1], [0, 1, 0]], { grid: [[1, 2], [3, 4]], more: { text: "x".repeat(70) } });
console.log("%s has %d dots (%i%%) %o", "red", 4.5, 12.7, 5, "extra");
console.log("100%", 5, "%d");
console.log(Promise.resolve(4), new Date(0), [new Date(86400000)], 1e21, 1e-7, 0.1 + 0.2);
for (let width = 58; width < 66; width++) console.log({ k: "x".repeat(width), n: 1 });
