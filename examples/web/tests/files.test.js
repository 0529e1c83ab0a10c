import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { visit } from "./browser.js";

async function downloaded(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return readFile(await download.path(), "utf8");
}

test("files are read as people save them", async (context) => {
  const { page, open, text } = await visit(context);
  const semicolons = 'Nom;Prix\r\n"Côte; sud";1,50\r\nÎle;2,75\r\n';
  const files = [
    semicolons,
    `\ufeffsep=;\n${semicolons}`,
    semicolons.replaceAll("\r\n", "\r"),
    Buffer.from(`\ufeffNom\tPrix\nCôte; sud\t1,50\nÎle\t2,75`, "utf16le"),
    Buffer.from(semicolons, "latin1"),
  ];
  for (const content of files) {
    await open("prix.csv", content);
    assert.equal(await downloaded(page), '\ufeffNom,Prix,Result\r\n"Côte; sud","1,50",\r\nÎle,"2,75",\r\n');
  }
  await open("prix.csv", files.at(-1));
  assert.match(await text("notice"), /Read 2 rows of 2 columns\. It is not UTF-8/);
  await open("titled.csv", "Stock\nPart;Qty\np7;1");
  assert.match(await text("notice"), /Read 2 rows of 2 columns/);
  await open("ragged.csv", "A,B\n1\n1,2,3\n");
  assert.equal(await downloaded(page), "\ufeffA,B,Column 3,Result\r\n1,,,\r\n1,2,3,\r\n");
});

test("a bad file is refused with its cause, and the table stays", async (context) => {
  const { page, offer, outputs } = await visit(context);
  const before = await outputs(3);
  const files = [
    ["", /It is empty/],
    ["Name,Town\n", /no rows/],
    ['Name,Town\nOrla,Hove\nHugo,"Leeds\nNoor,Bath', /begins on line 3 does not end/],
    ["PK\x03\x04....", /workbook/],
    [gzipSync("Name\nOrla"), /gzip/],
    [Buffer.from("Name\nOrla", "utf16le"), /NUL bytes/],
    [`Name\n${"x".repeat(300_000)}`, /300000 bytes/],
  ];
  for (const [content, cause] of files) {
    await offer("open", "bad.csv", content);
    await page.locator("#import-error >> text=bad.csv cannot be opened").waitFor();
    assert.match(await page.textContent("#import-error"), cause);
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(await outputs(3), before);
});

test("a cell's text is never markup, nor a formula in the download", async (context) => {
  const { page, open, type, outputs, text } = await visit(context);
  await open("notes.csv", "<i>Note</i>\nk: <b>bold</b>\nk: <img/src=x>\nk: =1+1\nk: -4.5\n@home: +cmd|x");
  await open("<u>more.csv", "<s>Key</s>\n<hr>", "add-table");
  await type(0, "<b>bold</b>");
  await type(3, "-4.5");
  await type(4, "+cmd|x");
  assert.deepEqual(await outputs(3), ["<b>bold</b>", "<img/src=x>", "=1+1"]);
  assert.match(await text("rule"), /<i>Note<\/i>/);
  assert.equal(await page.locator("main :is(b, i, img, u, s, hr)").count(), 0);
  assert.deepEqual((await downloaded(page)).split("\r\n").slice(3), [
    "k: =1+1,'=1+1",
    "k: -4.5,-4.5",
    "'@home: +cmd|x,'+cmd|x",
    "",
  ]);
});

test("pasted cells look into another table, give a formula, and take a further column", async (context) => {
  const { page, open, type, outputs, settled } = await visit(context);
  await page.evaluate(() => navigator.clipboard.writeText("Part\tQty\np7\t1\np3\t4\np9\t2\np3\t5\np1\t3\n"));
  await page.keyboard.press("Control+v");
  await page.click("#import-open");
  await page.locator("#notice >> text=Read 5 rows of 2 columns").waitFor();
  await open("Stock.csv", "Part,Shelf\np1,Attic\np3,Basement\np7,Cellar\np9,Dock", "add-table");
  await type(0, "Cellar");
  await type(1, "Basement");
  assert.deepEqual(await outputs(5), ["Cellar", "Basement", "Dock", "Basement", "Attic"]);

  await page.click("#copy");
  await page.locator("#notice >> text=Copied").waitFor();
  const formula = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(formula, `=XLOOKUP(A2,'Stock'!$A$2:$A$5,'Stock'!$B$2:$B$5,"")`);

  await page.click("#add-column");
  await page.keyboard.type("Tag\n");
  await page.locator("#notice >> text=first row of Tag").waitFor();
  await page.keyboard.type("CELLAR-p7\n");
  await settled();
  assert.match(await downloaded(page), /^\ufeffPart,Qty,Result,Tag\r\n.*\r\np1,3,Attic,ATTIC-p1\r\n$/s);
});
