// Functions in blocks, and functions and classes that assign to their own names.
const show = (...values) => console.log(values.join(" "));
function hoisting(shadowed) {
  const before = typeof inner;
  { function inner() { return 1; } function shadowed() {} }
  let blocked = "let";
  { function blocked() {} }
  if (false) function never() {}
  switch (1) { case 1: function chosen() { return 3; } }
  { function* generator() {} }
  return [before, inner(), shadowed, blocked, typeof never, chosen(), typeof generator];
}
function strict() { "use strict"; { function inner() {} } return typeof inner; }
show(...hoisting("parameter"), strict());

const outer = "outer";
const sloppy = function self() { self = 1; { const a = 2, b = () => { self = 3; return outer; }; return a + b(); } };
class Counter { static reset() { Counter++; } constructor() { try { [Counter] = [0]; } catch (error) { this.seen = error.name + outer; } } }
show(sloppy(), new Counter().seen);
