import assert from "node:assert/strict";
import { test } from "node:test";

import { FillerWorker, Status } from "../dist/index.js";
import { PARTS, SHELVES, STOCK, column, invalid } from "./tables.js";

const SUPERSEDED = { status: Status.Cancelled, message: /superseded/ };

function started(context, wasm) {
  const worker = new FillerWorker(wasm);
  context.after(() => worker.dispose());
  return worker;
}

test("calls are carried out in order, and a failure stops none of the others", async (context) => {
  const worker = started(context);
  await assert.rejects(worker.learn(), invalid(/open one first/));
  void worker.open(PARTS);
  void worker.addTable("Stock", STOCK);
  void worker.setOutput(0, "Cellar");
  const failures = [
    assert.rejects(worker.setOutput(9, "x"), invalid(/row/)),
    assert.rejects(
      worker.setOutput(0, () => {}),
      invalid(/plain data/),
    ),
  ];
  void worker.setOutput(1, "Basement");
  const learned = await worker.learn();
  await Promise.all(failures);
  assert.deepEqual([...learned.outputs], SHELVES);
  assert.match(learned.description, /the Shelf in Stock, by Part/);
  assert.match(
    (await worker.formula([{ firstCell: "A2" }, { table: "Stock", firstCell: "Stock!A2" }])).text,
    /XLOOKUP/,
  );
});

test("a newer request supersedes an older one, whether it waits or runs", async (context) => {
  const worker = started(context);
  await worker.open(column("elm row", "oak hill", "ash lane"));
  await worker.setOutput(0, "ELM");
  const older = [worker.learn(), worker.complete(1, "O"), worker.complete(1, "OA")];
  const rejected = Promise.all(older.map((request) => assert.rejects(request, SUPERSEDED)));
  void worker.setOutput(0, "ROW");
  assert.deepEqual([...(await worker.learn()).outputs], ["ROW", "HILL", "LANE"]);
  await rejected;
});

test("a learning that is superseded while it runs is stopped", async (context) => {
  const worker = started(context);
  await worker.open(column("elm row", "oak hill"));
  await worker.setOutput(0, "ELM");
  const learning = worker.learn();
  // This supersedes it, and then fails, which leaves the filler to be looked at.
  await Promise.all([assert.rejects(worker.open(null), invalid(/names, rows/)), assert.rejects(learning, SUPERSEDED)]);
  assert.deepEqual(await worker.alternatives(1), []);
});

test("a missing library, and a disposed worker, are named", async (context) => {
  await assert.rejects(started(context, "gone.wasm").open(PARTS), { status: Status.IoError, message: /gone\.wasm/ });
  const worker = started(context);
  const opening = worker.open(PARTS);
  worker.dispose();
  await assert.rejects(opening, { status: Status.Cancelled, message: /disposed/ });
  await assert.rejects(worker.learn(), { status: Status.Cancelled, message: /disposed/ });
});
