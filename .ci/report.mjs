// Reads `go test -json`. It prints each package's result and the output of what failed, and then lists what was skipped.
// A test may skip only where ../shared is absent, and for that reason.
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";

const outputs = new Map();
const skipped = [];

for await (const line of createInterface({ input: process.stdin })) {
  const { Action: action, Package: pkg, Test: test, Output: output } = JSON.parse(line);
  const name = `${pkg} ${test ?? ""}`;
  if (action === "build-output") {
    process.stdout.write(output);
  } else if (action === "output") {
    if (!/^(=== |PASS\n)/.test(output)) outputs.set(name, (outputs.get(name) ?? "") + output);
  } else if (["pass", "fail", "skip"].includes(action)) {
    const text = outputs.get(name) ?? "";
    outputs.delete(name);
    if (action === "skip" && test) skipped.push(`${name}: ${text.trim().split("\n")[0]}`);
    if (action === "fail" || (action === "pass" && !test)) process.stdout.write(text);
  }
}
// What is left is from tests that a crash or a timeout cut short.
for (const text of outputs.values()) process.stdout.write(text);

console.log(skipped.length ? `\nSkipped:\n  ${skipped.join("\n  ")}` : "\nNothing was skipped.");
if (skipped.some((line) => existsSync("../shared") || !line.includes("../shared"))) {
  console.log("In CI a test may skip only because ../shared is absent.");
  process.exitCode = 1;
}
