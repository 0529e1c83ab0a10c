// Learns the same jobs in Node and in the native program that is its argument, and prints each one's best time.

import { execFileSync } from "node:child_process";

import { Filler, Table, load } from "../../bindings/js/dist/index.js";

const [ROWS, ROUNDS, LEARNINGS] = [200, 6, 5];
const FIRST = ["Orla", "Tobias", "Clara", "Ines", "Hugo", "Noor", "Anna Lise"];
const LAST = ["Ventham", "Quenby", "Pellwick", "Marrowby", "Eskell", "Dunmarsh", "Fenwold", "Tarrant", "Holloway"];
const FUNDS = ["Roof", "Garden", "Library"];

const two = (number) => String(number).padStart(2, "0");
const people = Array.from({ length: ROWS }, (_, row) => ({
  first: FIRST[row % FIRST.length],
  last: LAST[row % LAST.length],
  date: [2015 + (row % 10), 1 + ((row * 5) % 12), 1 + ((row * 11 + 13) % 28)],
  fund: FUNDS[((row * row) % 7) % FUNDS.length],
  amount: 17 + ((row * 7919) % 900),
}));
const rows = people.map((p) => [`${p.first} ${p.last}`, p.date.map(two).join("-"), p.fund, String(p.amount)]);
const total = (row) => people.slice(0, row + 1).reduce((sum, p) => sum + (p.fund === people[row].fund) * p.amount, 0);

/** The rows that are typed, and a row's output. */
const JOBS = {
  name: [1, (p) => `${p.last}, ${p.first[0]}.`],
  date: [2, (p) => p.date.toReversed().map(two).join("/")],
  arithmetic: [2, (p) => (p.amount * 1.2).toFixed(2)],
  bands: [6, (p) => (p.amount < 300 ? "Low" : p.amount < 700 ? "Mid" : "High")],
  "running total": [5, (_, row) => String(total(row))],
};

function inNode(table, outputs) {
  const filler = new Filler(table);
  outputs.forEach((output, row) => filler.setOutput(row, output));
  const start = performance.now();
  filler.learn();
  const time = performance.now() - start;
  filler.dispose();
  return time;
}

await load();
const table = new Table({ names: rows[0].map(() => ""), rows });
for (const [name, [typed, output]] of Object.entries(JOBS)) {
  const outputs = people.slice(0, typed).map(output);
  let [native, wasm] = [Infinity, Infinity];
  // They take turns, so that a busy spell meets both.
  for (let round = 0; round < ROUNDS; round++) {
    native = Math.min(native, +execFileSync(process.argv[2], [table.columns, typed, ...outputs, ...rows.flat()]));
    wasm = Math.min(wasm, ...Array.from({ length: LEARNINGS }, () => inNode(table, outputs)));
  }
  console.log(
    `${name.padEnd(14)} native ${native.toFixed(1)} ms, wasm ${wasm.toFixed(1)} ms: ${(wasm / native).toFixed(2)}`,
  );
}
