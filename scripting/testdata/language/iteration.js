// for...of over each kind of source, while that changes, and left early.
const show = (...values) => console.log(JSON.stringify(values));
const seen = [];
const list = [1, 2, , 4];
for (const item of list) { seen.push(item); if (item === 2) list.push(5); if (item === 4) list[4] = 6; }
for (const [i, item] of list.entries()) { seen.push(i, item); if (i === 1) list.length = 3; }
show(seen.splice(0));

const map = new Map([["a", 1], ["b", 2], [NaN, undefined]]);
for (const [key, value] of map) { seen.push(key, value); if (key === "a") { map.delete("b"); map.set("c", 3); } }
for (const [key] of map.entries()) for (const [, value] of map) seen.push(key + value);
for (const [a, b, c] of map) seen.push(a, b, c);
for (const [a, b] of new Set(["xy"]).entries()) seen.push(a, b);
show(seen.splice(0));

const record = { b: 1, 2: 2, a: [3, 4], get g() { delete this.gone; return 5; }, gone: 6, "\ud800": 7 };
for (const [key, value] of Object.entries({ ...record, ["\ud800"]: undefined })) seen.push(key.charCodeAt(0), value);
const plain = { x: 1, y: [2, 3] };
for (const [key, value] of Object.entries(plain)) { seen.push(key, value); plain.y = 0; plain.z = 0; }
for (const key of Object.keys(plain)) { seen.push(key); delete plain.z; }
for (const [first] of Object.values({ u: "ab", v: [8] })) seen.push(first);
for (const [index, letter] of Object.entries("hi")) seen.push(index, letter);
show(seen.splice(0));

function* lazily(items) { for (const item of items) yield item; }
const left = lazily([1, 2, 3]), right = lazily([4, 5, 6]);
outer: for (const x of [10, 20, 30]) {
  for (const y of [1, 2].filter((n) => n < x)) {
    seen.push(x + y, left.next().value, right.next().value);
    if (x === 10) continue outer;
    if (y === 2) break outer;
  }
}
show(seen.splice(0));

const later = [];
for (const [x, y] of [[1, 2], [3, 4]]) later.push(() => x + y);
for (let i = 0; i < 2; i++) { let unset; seen.push(unset); unset = i; const i2 = i; later.push(() => i2); }
for (let i = 0; i < 2; i++) {
  try { if (i) seen.push(early); } catch (error) { seen.push(error.name); }
  const early = i;
}
{ const list = "inner"; seen.push(list); }
show(seen, list.length, later.map((f) => f()));

const order = [];
const source = { *[Symbol.iterator]() { try { order.push("a"); yield ["a", 1]; order.push("b"); yield 3; } finally { order.push("closed"); } } };
for (const take of [(s) => new Map(s), Object.fromEntries, (s) => Array.from(s, (item) => { if (order.push("got") && item === 3) throw item; })]) {
  try { take(source); } catch { show(order.splice(0)); }
}
show([...map.keys()], Array.from(map.values()), [...new Uint8Array(new Set([1, 2]))], Math.max(...new Float64Array([1, 5])));
