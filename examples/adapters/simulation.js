// A complete checker for three branching-time notions. Try: spectro check -- node simulation.js
"use strict";

function decide({ states, transitions, left, right }) {
  const steps = Array.from({ length: states }, () => []);
  for (const [source, action, target] of transitions) steps[source].push([action, target]);

  // Each step of p has an answer by q, such that the two targets are related.
  const answers = (p, q, related) =>
    steps[p].every(([a, p2]) => steps[q].some(([b, q2]) => a === b && related(p2, q2)));

  // Only pairs that a common trace leads to can matter. A pair is kept as one number.
  const key = (p, q) => p * states + q;
  const pairs = new Map([[key(left, right), [left, right]]]);
  for (const [p, q] of pairs.values())
    for (const [a, p2] of steps[p])
      for (const [b, q2] of steps[q]) if (a === b) pairs.set(key(p2, q2), [p2, q2]);

  // Start with all those pairs, and drop those that break the condition until none does.
  function largest(condition) {
    const kept = new Map([...pairs].reverse());
    const related = (p, q) => kept.has(key(p, q));
    for (let before = 0; before !== kept.size; ) {
      before = kept.size;
      for (const [number, [p, q]] of kept) if (!condition(p, q, related)) kept.delete(number);
    }
    return related(left, right);
  }

  return {
    simulation: largest(answers),
    "ready-simulation": largest((p, q, r) => answers(p, q, r) && answers(q, p, () => true)),
    bisimulation: largest((p, q, r) => answers(p, q, r) && answers(q, p, (q2, p2) => r(p2, q2))),
  };
}

const notions = ["simulation", "ready-simulation", "bisimulation"];

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const message = JSON.parse(line);
    const reply =
      message.type === "hello"
        ? { type: "hello", protocol: 1, name: "simulation.js", notions, formulas: false }
        : { id: message.id, preorders: decide(message) };
    console.log(JSON.stringify(reply));
  });
