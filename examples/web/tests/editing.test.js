import assert from "node:assert/strict";
import { test } from "node:test";

import { STREETS, onStreets, visit } from "./browser.js";

const PEOPLE = "Name\nOrla Ventham\nMaria Gonzalez\nSean O'Brien\nWei Chen\nIvo Holloway";

test("a source cell can be edited, cleared and pasted over, and the column follows", async (context) => {
  const { type, outputs, cell, paste, press } = await onStreets(context);
  await type(1, "elm rise 6", 0);
  await cell(2, 0).click();
  await paste("bay view 51\n");
  await cell(3, 0).click();
  await press("Delete");
  assert.deepEqual(await outputs(4, 0), ["willow row 4", "elm rise 6", "bay view 51", ""]);
  assert.deepEqual(await outputs(5), ["4 Willow Row", "6 Elm Rise", "51 Bay View", "", "33 Fir Walk"]);
  await press("Control+z");
  await press("Control+z");
  assert.deepEqual((await outputs(4, 0)).slice(2), ["ash lane 9", "yew court 120"]);
  assert.deepEqual((await outputs(4)).slice(2), ["9 Ash Lane", "120 Yew Court"]);
});

test("pasted examples go into the column, and a cell can be copied", async (context) => {
  const { page, open, cell, paste, outputs, press } = await visit(context);
  await open(STREETS);
  await cell(0).click();
  await paste("WILLOW\r\nOAK\r\n");
  assert.deepEqual(await outputs(4), ["WILLOW", "OAK", "ASH", "YEW"]);
  assert.equal(await page.locator("#grid .typed").count(), 2);
  await cell(3).click();
  await press("Control+c");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "YEW");
});

test("an earlier column stays live, and a later one follows it", async (context) => {
  const { page, open, addColumn, type, outputs, press } = await visit(context);
  await open("Stock.csv", "Part,Shelf\np1,Attic\np3,Basement\np7,Cellar\np9,Dock", "add-table");
  await open("Part\tQty\np7\t1\np3\t4\np9\t2\np1\t5");
  await addColumn("Place");
  assert.deepEqual(await page.locator("#grid .target-name .ag-header-cell-text").allTextContents(), ["Place"]);
  await type(0, "Cellar");
  await type(1, "Basement");
  await addColumn("Label");
  await type(0, "CELLAR");
  await type(1, "BASEMENT");
  await type(2, "p1", 0);
  assert.deepEqual(await outputs(4, 2), ["Cellar", "Basement", "Attic", "Attic"]);
  assert.deepEqual(await outputs(4), ["CELLAR", "BASEMENT", "ATTIC", "ATTIC"]);
  for (let step = 0; step < 4; step++) await press("Control+z");
  assert.deepEqual(await outputs(4), ["Cellar", "Basement", "Dock", "Attic"]);
});

test("undo and redo bring back just what was shown, whichever row was edited", async (context) => {
  const { page, type, cell, press, outputs, text } = await visit(context);
  const shown = [await outputs(12)];
  await type(6, "Lise Fenwold, A. (2022)");
  shown.push(await outputs(12));
  await cell(0).click();
  await press("Delete");
  shown.push(await outputs(12));
  for (const [key, state] of [
    ["Control+z", 1],
    ["Control+z", 0],
    ["Control+y", 1],
    ["Control+Shift+z", 2],
  ]) {
    await press(key);
    assert.deepEqual(await outputs(12), shown[state]);
  }
  await page.click("#redo");
  await page.locator("#notice >> text=nothing to redo").waitFor();
  for (let step = 0; step < 3; step++) await press("Control+z");
  assert.equal(await text("notice"), "There is nothing to undo.");
  assert.deepEqual(await outputs(12), shown[0]);
});

test("all can be accepted, in one step", async (context) => {
  const { page, press } = await onStreets(context);
  await page.click("#accept-all");
  await page.locator("#notice >> text=Accepted 5 cells").waitFor();
  assert.equal(await page.locator("#grid .typed").count(), 6);
  await press("Control+z");
  assert.equal(await page.locator("#grid .typed").count(), 1);
});

test("after a completion, typing begins the next cell anew, and Accept takes a completion too", async (context) => {
  const { page, open, type, outputs } = await visit(context);
  await open(PEOPLE);
  await type(0, "Ventham");
  const begin = async (typed, rest) => {
    await page.keyboard.type(typed);
    await page.locator(`.editor .rest >> text=${rest}`).waitFor();
  };
  for (const [typed, rest] of [
    ["Gonz", "alez"],
    ["O'B", "rien"],
    ["Ch", "en"],
  ]) {
    await begin(typed, rest);
    await page.keyboard.press("Tab");
  }
  await begin("Hol", "loway");
  await page.click("#accept");
  assert.deepEqual(await outputs(5), ["Ventham", "Gonzalez", "O'Brien", "Chen", "Holloway"]);
  assert.equal(await page.locator("#grid .typed").count(), 5);
});

test("an empty cell that is left empty teaches nothing, and one that is emptied says so", async (context) => {
  const { page, open, cell, press, type, text } = await visit(context);
  await open(PEOPLE);
  await cell(0).click();
  await press("Enter");
  await press("Enter");
  assert.equal(await page.locator("#grid .typed").count(), 0);
  assert.match(await text("rule"), /Nothing yet/);
  await type(0, "Ventham");
  await press("F2");
  await page.fill(".editor textarea", "");
  await press("Enter");
  const shown = (own) => getComputedStyle(own, "::before").content;
  assert.equal(await cell(1).locator("span").last().evaluate(shown), '"left blank"');
});
