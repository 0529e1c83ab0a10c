import assert from "node:assert/strict";
import { test } from "node:test";

import { Filler, Program, Status, Synthesizer, Table, load } from "../dist/index.js";
import { PARTS, column, invalid } from "./tables.js";

test("the library must be loaded, and a failed load can be tried again", async () => {
  assert.throws(() => new Table(PARTS), invalid(/await load\(\)/));
  await assert.rejects(load("no-such.wasm"), { status: Status.IoError, message: /no-such\.wasm/ });
  await assert.rejects(load(Buffer.from("<html>")), { status: Status.IoError, message: /magic word/ });
  await load();
  assert.equal(new Table(PARTS).rows, 5);
});

test("bad arguments are named", () => {
  assert.throws(() => new Table([["a"]]), invalid(/\{ names, rows \}/));
  assert.throws(() => new Table({ names: ["A"], rows: [["a"], ["b", "c"]] }), invalid(/row 2 must be an array of 1/));
  assert.throws(() => new Table(column("a", 7)), invalid(/cell 1 of row 2 is of type number/));
  assert.throws(() => new Table(column("a\ud83d")), invalid(/cell 1 of row 1 has half of a surrogate pair/));
  assert.throws(() => new Filler(PARTS), invalid(/new Table/));
  const filler = new Filler(new Table(PARTS));
  for (const row of [-1, 0.5, NaN, "1", 2 ** 32, undefined]) {
    assert.throws(() => filler.setOutput(row, "x"), invalid(/a row must be a whole number/));
  }
  assert.throws(() => filler.setOutput(0), invalid(/an output must be a string/));
  assert.equal(filler.typedRows().length, 0);
});

test("text comes back as it went in, and a missing cell is blank", () => {
  const cells = ["\ufeffmark", "nul\0inside", "👩‍🔬".repeat(900), null, undefined];
  const filler = new Filler(new Table(column(...cells)));
  cells.forEach((cell, row) => assert.equal(filler.cell(row, 0), cell ?? ""));
});

test("origins count as strings do, however many there are", () => {
  const letters = 'SubStr(Cell(0), End(Literal(" "), 1), ConstPos(-1)), ConstStr("é"), '.repeat(20);
  const origins = Program.parse(`nsps 1 columns 1\nConcat([${letters}])`).origins(["😀 ñu"]);
  assert.equal(origins.length, 20);
  assert.deepEqual(origins[19], { output: [57, 59], column: 0, cell: [3, 5] });
});

test("the time budget follows the clock", (context) => {
  const synthesizer = new Synthesizer({ timeout: 5000 });
  synthesizer.addExample(["Ashby x1"], "x1: ASHBY");
  let now = 0;
  const clock = context.mock.method(performance, "now", () => now);
  assert.equal(synthesizer.synthesize().run(["Denby x4"]), "x4: DENBY");
  clock.mock.mockImplementation(() => (now += 3000));
  assert.throws(() => synthesizer.synthesize(), { status: Status.Timeout });
});

test("a signal is read while it learns, and a cancelled learning changes nothing", () => {
  const filler = new Filler(new Table(column("elm row", "oak hill")));
  filler.setOutput(0, "ELM");
  let looks = 0;
  const signal = {
    get aborted() {
      return ++looks > 3;
    },
  };
  assert.throws(() => filler.learn({ signal }), { status: Status.Cancelled });
  assert.equal(filler.output(1), undefined);
  filler.learn();
  assert.equal(filler.output(1), "OAK");
});
