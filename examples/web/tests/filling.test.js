import assert from "node:assert/strict";
import { test } from "node:test";

import { onStreets, visit } from "./browser.js";

test("each sample opens filled", async (context) => {
  const { page, outputs, text } = await visit(context);
  const samples = [
    ["Category", 9, "Freight"],
    ["Lookup", 8, "25.75"],
    ["Running total", 7, "485"],
    ["Text", 7, "Tarrant, É. (2016)"],
  ];
  for (const [name, row, output] of samples) {
    await page.click(`#samples >> text=${name}`);
    await page.locator(`#samples [aria-pressed=true] >> text=${name}`).waitFor();
    assert.equal((await outputs(row + 1))[row], output);
    assert.match(await text("trust-chance"), /^\d+% that every row is right/);
  }
});

test("a typed cell fills the others in grey, and each says where it came from", async (context) => {
  const { page, outputs, cell, text } = await onStreets(context);
  assert.deepEqual(await outputs(3), ["4 Willow Row", "17 Oak Hill", "9 Ash Lane"]);
  const colour = (row) => cell(row).evaluate((element) => getComputedStyle(element).color);
  assert.notEqual(await colour(0), await colour(2));
  assert.match(await text("rule"), /Street/);
  await page.locator('#grid [row-index="1"] mark').first().waitFor();
  assert.equal((await page.locator("#grid mark").allTextContents()).join(" "), "oak hill 17");
  assert.equal(await text("source-title"), "Where row 2 came from");
});

test("Tab takes a completion, Enter only what was typed, and Escape nothing", async (context) => {
  const { page, outputs, press } = await onStreets(context);
  const offered = (rest) => page.locator(`.editor .rest >> text=${rest}`).waitFor();
  await page.keyboard.type("17 O");
  await offered("ak Hill");
  await press("Tab");
  await page.keyboard.type("9 A");
  await offered("sh Lane");
  await press("Escape");
  assert.equal(await page.locator("#grid .typed").count(), 2);
  await page.keyboard.type("9 A");
  await offered("sh Lane");
  await press("Enter");
  assert.deepEqual(await outputs(3), ["4 Willow Row", "17 Oak Hill", "9 A"]);
});

test("the keyboard accepts, rejects, corrects and undoes", async (context) => {
  const { page, outputs, press, cell, text } = await onStreets(context);
  const first = await outputs(6);
  await press("Enter");
  assert.match(await cell(1).getAttribute("class"), /typed/);
  await press("Delete");
  assert.notEqual((await outputs(3))[2], "9 Ash Lane");
  await press("Control+z");
  await press("Control+z");
  assert.deepEqual(await outputs(6), first);
  assert.equal(await page.locator("#grid .typed").count(), 1);

  await press("ArrowUp");
  await press("F2");
  await page.keyboard.type("!");
  await press("Enter");
  assert.deepEqual(await outputs(2), ["4 Willow Row!", "17 Oak Hill!"]);
  assert.match(await text("changed-text"), /changed 5 other rows, shown in green: 2, 3, 4, 5, 6\./);
  assert.equal(await page.locator("#grid .changed").count(), 5);
  await press("Control+z");
  assert.deepEqual(await outputs(6), first);
});

test("it asks about a row, until it is sure", async (context) => {
  const { page, press, text } = await onStreets(context);
  assert.equal(await page.locator("#grid .asked").count(), 1);
  for (let answers = 0; answers < 5 && (await page.isVisible("#question")); answers++) {
    const [, row] = /row (\d+)/.exec(await text("question-text"));
    await press("Control+Enter");
    await page.locator(`#source-title >> text=row ${row} `).waitFor();
    await press("Enter");
  }
  assert.equal(await text("trust-word"), "Sure.");
  assert.equal(await page.locator("#grid .asked").count(), 0);
});

test("a slip is named, and can be mended", async (context) => {
  const { page, type, text, outputs } = await onStreets(context);
  await type(1, "17 Oak Hill");
  await type(2, "9 Ash Lane");
  await type(3, "120 Yew Cuort");
  assert.equal(await text("slip-text"), "Row 4 is “120 Yew Cuort”, but the other examples suggest “120 Yew Court”.");
  await page.click("#mend");
  assert.deepEqual((await outputs(5)).slice(3), ["120 Yew Court", "33 Fir Walk"]);
  assert.ok(await page.isHidden("#slip"));
});

test("a slip that was meant is no longer named", async (context) => {
  const { page, type, outputs } = await onStreets(context);
  await type(1, "17 Oak Hill");
  await type(2, "9 Ash Lane");
  await type(3, "120 Yew Cuort");
  await page.click("#meant");
  assert.equal((await outputs(4))[3], "120 Yew Cuort");
  assert.ok(await page.isHidden("#slip"));
});

test("running out of time is called that", async (context) => {
  const { page, open, type, text } = await visit(context);
  await open("Street\nwillow row 4\noak hill 17");
  await page.workers()[0].evaluate(() => {
    let now = performance.now();
    performance.now = () => (now += 5000);
  });
  await type(0, "4 Willow Row");
  assert.match(await text("panel"), /The time ran out/);
});

test("typing in a long table goes on while the worker is busy", async (context) => {
  const { page, open, cell, settled, holdTheWorker } = await visit(context);
  const rows = Array.from({ length: 100_000 }, (_, row) => `lot ${row},bay ${row % 7}`);
  await open("lots.csv", ["Lot,Bay", ...rows].join("\n"));
  const release = await holdTheWorker();
  await cell(0).click();
  await page.keyboard.type("LOT 0\nLOT 1\nLO");
  assert.deepEqual([await cell(0).textContent(), await cell(1).textContent()], ["LOT 0", "LOT 1"]);
  await release();
  await settled();
  // The fill has arrived, and has not disturbed the cell that is being typed.
  await page.keyboard.type("T");
  assert.equal(await page.inputValue(".editor textarea"), "LOT");
  await page.keyboard.press("Escape");
  // The grid takes the focus back a moment after its editor closes.
  await page.locator("#grid .ag-cell:focus").waitFor();
  await page.keyboard.press("Control+ArrowDown");
  assert.equal(await cell(99_999).textContent(), "LOT 99999");
});

test("on a phone, it fits the width and works by touch", async (context) => {
  const { page, cell, settled } = await visit(context, {
    viewport: { width: 360, height: 740 },
    isMobile: true,
    hasTouch: true,
  });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const small = (buttons) =>
    buttons.filter((button) => button.offsetParent && Math.min(button.offsetWidth, button.offsetHeight) < 44).length;
  assert.equal(await page.locator("button").evaluateAll(small), 0);
  await cell(2).tap();
  await page.locator("#source-list >> text=2017-06-27").waitFor();
  assert.ok(await cell(6, 0).evaluate((own) => own.scrollWidth <= own.clientWidth));
  await page.tap("#accept");
  await page.tap("#edit");
  await page.fill(".editor textarea", "Guest");
  await page.tap("h1");
  await settled();
  assert.deepEqual(await page.locator("#grid .typed").allTextContents(), [
    "Ventham, O. (2019)",
    "Pellwick, C. (2017)",
    "Guest",
  ]);
});
