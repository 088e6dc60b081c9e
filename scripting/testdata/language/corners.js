// Built-ins that are wrapped to be priced must still behave as they would unwrapped.
const show = (...values) => console.log(JSON.stringify(values));
const order = (options) => ["a10", "a9", "A09", "a0", "a", "b1", "á9", "10", "9", "a9b10", "a9b2"].sort((a, b) => a.localeCompare(b, "en", options));
show(order({ numeric: true }), order({ numeric: true, sensitivity: "base" }), order({ sensitivity: "accent" }));
show("a,b".split(/,/, -1), "a,b".split(/,/, 1), "".repeat(2 ** 31), String.prototype.padEnd.call({ toString: () => "x" }, 3, "-"));
const pattern = /a/;
show(RegExp(pattern) === pattern, RegExp(pattern, "g").flags, new Date({ valueOf: () => 5 }).getTime(), new Date(NaN).getTimezoneOffset());
let reads = 0;
show(JSON.stringify({ get a() { return ++reads; }, b: { b: 1, a: [{ c: 1 }] }, 1: 1 }, ["b", "a", 1, "a"]), reads);
show(Date.prototype.setHours.name, Date.prototype.setHours.length, "".trimLeft === "".trimStart, Math.hypot.length, Function.length);
show(Object.is(Math.max(-0, 0), 0), Object.is(Math.min(0, -0), -0), Math.max(NaN, 1), Math.max("3", 2));
let given;
const Traced = new Proxy(class {}, { construct(Target, args) { given = args; return new Target(); } });
new Traced(1, 2);
show(given);
const target = { name: "Lost", message: "here" };
Error.captureStackTrace(target);
show(target.stack.split("\n")[0], Object.keys(target));
