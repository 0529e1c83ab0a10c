import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

import { engine } from "../dist/engine.js";
import { Filler, Status, Synthesizer, Table, load } from "../dist/index.js";
import { PARTS, SHELVES, STOCK, column, invalid } from "./tables.js";

await load();
setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const MEGABYTE_TABLE = column(...Array(10).fill("x".repeat(100_000)));

/** Reads past the end of the memory. */
function trap() {
  assert.throws(() => engine().invoke("table_rows", -4096), { status: Status.InternalError, message: /out of bounds/ });
}

async function growth(work) {
  await work();
  const before = engine().buffer.byteLength;
  for (let round = 0; round < 40; round++) await work();
  return engine().buffer.byteLength - before;
}

test("disposing frees the memory, and may be done twice", async () => {
  assert.ok((await growth(() => new Table(MEGABYTE_TABLE)[Symbol.dispose]())) < 4e6);
  const table = new Table(PARTS);
  table.dispose();
  table.dispose();
  assert.throws(() => new Filler(table), invalid("the table has been disposed"));
});

test("what is not disposed is freed once it is unreachable", async () => {
  const forget = async () => {
    new Table(MEGABYTE_TABLE);
    await setImmediate();
    collectGarbage();
    await setImmediate();
  };
  assert.ok((await growth(forget)) < 10e6);
});

test("after a trap, every object is as it was", () => {
  const [own, stock] = [new Table(PARTS), new Table(STOCK)];
  const filler = new Filler(own);
  filler.addTable("Stock", stock);
  own.dispose();
  filler.setOutput(0, "Cellar");
  filler.setOutput(1, "Basement");
  filler.learn();
  const [program, confidence] = [filler.program(), filler.confidence];
  const synthesizer = new Synthesizer();
  synthesizer.addExample(["elm row"], "ELM");

  trap();
  assert.deepEqual([...filler.outputs()], SHELVES);
  assert.equal(filler.confidence, confidence);
  filler.replaceTable(new Table({ ...PARTS, rows: PARTS.rows.slice(1) }), [null, 0, 1, 2, 3]);
  filler.reject(1, "Dock");

  trap();
  assert.deepEqual([...filler.outputs()], ["Basement", undefined, "Basement", "Attic"]);
  assert.deepEqual([...program.runTable(new Table(PARTS), { Stock: stock })], SHELVES);
  assert.equal(synthesizer.synthesize().run(["oak hill"]), "OAK");
});
