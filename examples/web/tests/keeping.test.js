// Nothing that a person has typed or opened is lost, or mixed with what was there before.

import assert from "node:assert/strict";
import { test } from "node:test";

import { STREETS, onStreets, visit } from "./browser.js";

test("a download waits for the learning", async (context) => {
  const { page, open, cell, holdTheWorker, downloaded, text } = await visit(context);
  await open(STREETS);
  const release = await holdTheWorker();
  await cell(0).click();
  await page.keyboard.type("WILLOW");
  const file = downloaded();
  await page.locator("#notice >> text=Preparing").waitFor();
  await release();
  assert.match(await file, /oak hill 17,OAK\r\n.*box road 8,BOX\r\n$/s);
  assert.match(await text("notice"), /^Saved 6 rows/);
});

test("a file that is opened while the library loads has none of the sample", async (context) => {
  let arrive;
  const arrival = new Promise((resolve) => (arrive = resolve));
  const prepare = (page) => page.context().route("**/*.wasm", (route) => arrival.then(() => route.continue()));
  const { page, choose, outputs, text } = await visit(context, { isPatient: false, prepare });
  await choose("open", "people.csv", "Name,Joined\nWei Chen,2020-02-03\nIvo Holloway,2021-04-05");
  await page.click("#import-open");
  assert.ok(await page.isVisible("#progress"));
  arrive();
  await page.locator("#notice >> text=Read 2 rows").waitFor();
  assert.deepEqual(await outputs(2), ["", ""]);
  assert.match(await text("rule"), /Nothing yet/);
});

test("a table that is added first stays, until it is removed", async (context) => {
  const { page, open, type, outputs, text } = await visit(context);
  await open("Stock.csv", "Part,Shelf\np1,Attic\np3,Basement\np7,Cellar\np9,Dock", "add-table");
  await open("Part\np7\np3\np9\np1");
  await type(0, "Cellar");
  await type(1, "Basement");
  assert.deepEqual((await outputs(4)).slice(2), ["Dock", "Attic"]);
  await page.locator("#source-list >> text=Shelf in Stock").waitFor();
  assert.match(await text("source-list"), /Shelf in StockRow 4/);
  await page.click("#remove-table");
  assert.ok(!(await outputs(4)).includes("Dock"));
  assert.ok(await page.isHidden("#others"));
});

test("typed work is not discarded without asking, until it is downloaded", async (context) => {
  const person = await onStreets(context);
  const { page, choose, outputs, downloaded, open } = person;
  person.agrees = false;
  await page.click("#samples >> text=Lookup");
  await choose("open", "Town\nHove");
  await page.click("#import-open");
  await page.keyboard.press("Escape");
  for (const leave of [() => location.reload(), () => history.back()]) {
    await Promise.all([page.waitForEvent("dialog"), page.evaluate(leave)]);
  }
  assert.deepEqual(person.asked, ["confirm", "confirm", "beforeunload", "beforeunload"]);
  assert.deepEqual(await outputs(2), ["4 Willow Row", "17 Oak Hill"]);
  await downloaded();
  await open("Town\nHove");
  assert.equal(person.asked.length, 4);
});

test("a long file shows its progress, and Escape leaves the table as it was", async (context) => {
  const { page, choose, outputs, type, holdTheWorker } = await visit(context);
  const before = await outputs(3);
  const file = ["Lot,Bay", ...Array.from({ length: 50_000 }, (_, row) => `lot ${row},bay ${row % 7}`)].join("\n");
  await choose("open", "lots.csv", file);
  const release = await holdTheWorker();
  await page.click("#import-open");
  await page.keyboard.press("Escape");
  await release();
  // The worker answers in order, so this is learned after the file was read.
  await type(1, before[1]);
  assert.deepEqual(await outputs(3), before);

  await choose("open", "lots.csv", file);
  await page.evaluate(() => {
    const progress = document.getElementById("progress");
    window.shares = new Set();
    new MutationObserver(() => window.shares.add(progress.value)).observe(progress, { attributes: true });
  });
  await page.click("#import-open");
  await page.locator("#notice >> text=Read 50,000 rows").waitFor();
  assert.ok((await page.evaluate(() => window.shares.size)) > 5);
});
