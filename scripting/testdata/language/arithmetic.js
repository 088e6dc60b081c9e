// Every operator on the numbers at which a quicker form could differ. A Map finds a whole number only in its usual form.
const edges = [0, -0, 1, -1, 3, -7, 0.5, -2.5, 7167, 7168, -1024, -1025, 2 ** 31, 2 ** 53, -(2 ** 53), 2 ** 53 - 1, 2 ** 63, 1e308, 5e-324,
  Infinity, -Infinity, NaN, "2", "x", true, null, undefined, [3]];
const operators = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b,
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b, "===": (a, b) => a === b, "!==": (a, b) => a !== b,
  "&&": (a, b) => a && b, "||": (a, b) => a || b, "??": (a, b) => a ?? b, "!": (a, b) => !a && !b, "++": (a) => ++a, "--": (a) => --a,
  "[]": (a, b) => { const list = [4, , 6, 7]; if (a !== 2 ** 31) list[a] = 1; return list[b] + ":" + list.length; },
};
for (const [name, operate] of Object.entries(operators)) {
  let digest = 0, lost = 0;
  for (const a of edges) {
    for (const b of edges) {
      const result = operate(a, b), text = Object.is(result, -0) ? "-0" : String(result);
      for (const letter of text) digest = (digest * 31 + letter.charCodeAt(0)) % 1000003;
      if (Number.isSafeInteger(result) && !new Set([parseInt(text)]).has(result)) lost++;
    }
  }
  console.log(name, digest, lost);
}

// Fields that are named as those of the meter are.
const own = { 5: 1, "-9": 2, get 7() { console.log("read"); return 1; }, set "%text"(value) { console.log("set", value); } };
(() => { own["5"]; own["-9"]; own["7"]; own["%text"] = 3; })();

try { (() => { late = 1; let late; })(); } catch (error) { console.log(error.name); }

const row = [1];
row[-1] = 2;
row[0.5] = 3;
console.log(row, [3, -Infinity, 0, -0, Infinity, Infinity, 2.5].sort((a, b) => a - b), ["10", "9"].sort((a, b) => a - b), [1, 2].sort((a, b) => b - a));
const revoked = Proxy.revocable([], {});
revoked.revoke();
try { JSON.stringify({}, revoked.proxy); } catch (error) { console.log(error.name); }
