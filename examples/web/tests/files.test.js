import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { visit } from "./browser.js";

test("files are read as people save them, and keep their delimiter", async (context) => {
  const { open, text, downloaded } = await visit(context);
  const semicolons = 'Nom;Prix\r\n"Côte; sud";1,50\r\nÎle;2,75\r\n';
  const files = [
    semicolons,
    `\ufeffsep=;\n${semicolons}`,
    semicolons.replaceAll("\r\n", "\r"),
    `${semicolons};\r\n \r\n\r\n`,
    Buffer.from(semicolons, "latin1"),
  ];
  for (const content of files) {
    await open("prix.csv", content);
    assert.equal(await downloaded(), '\ufeffNom;Prix;Result\r\n"Côte; sud";1,50;\r\nÎle;2,75;\r\n');
  }
  await open("prix.csv", files.at(-1));
  assert.match(await text("notice"), /Read 2 rows of 2 columns\. It is not UTF-8/);
  await open("prix.txt", Buffer.from(`\ufeffNom\tPrix\nCôte; sud\t1,50\nÎle\t2,75`, "utf16le"));
  assert.equal(await downloaded(), '\ufeffNom,Prix,Result\r\n"Côte; sud","1,50",\r\nÎle,"2,75",\r\n');
  await open("ragged.csv", "A,B\n1\n1,2,3\n");
  assert.equal(await downloaded(), "\ufeffA,B,Column 3,Result\r\n1,,,\r\n1,2,3,\r\n");
});

test("a comma in a number or in prose parts no cells", async (context) => {
  const { open, outputs } = await visit(context);
  for (const cells of [
    ["1,50", "12,75", "1.203,00"],
    ["Quenby, Tobias", "Eskell, Hugo", "Tarrant, Émile"],
  ]) {
    await open("one.csv", ["Heading", ...cells].join("\n"));
    assert.deepEqual(await outputs(3, 0), cells);
  }
});

test("quotes and bad bytes spoil only themselves", async (context) => {
  const { open, outputs, text } = await visit(context);
  await open('Song\tYear\n"Heroes" (single)\t1977\n"Low"\t1977\n12" mix\t1983\n"two\nlines"\t1990\n"open\t1991');
  assert.deepEqual(await outputs(5, 0), ['"Heroes" (single)', '"Low"', '12" mix', "two\nlines", '"open']);
  await open("cut.csv", Buffer.concat([Buffer.from("\ufeffVille\nOrléans\nN"), Buffer.of(0xee), Buffer.from("mes")]));
  assert.deepEqual(await outputs(2, 0), ["Orléans", "N\ufffdmes"]);
  assert.match(await text("notice"), /damaged/);
});

test("the header is found under a title, and the title and the total are kept but not filled", async (context) => {
  const { choose, confirm, page, type, text, downloaded } = await visit(context);
  await choose("open", "stock.csv", "Stock in May\n\nPart;Qty\nbolt;4\nnut;11\nwasher;20\nTotal;35\n");
  assert.match(await page.textContent("#preview-rows .names"), /^3PartQty$/);
  await confirm();
  assert.match(await text("notice"), /of 2 columns\. The names are from row 3\./);
  await type(0, "BOLT");
  const lines = ["Stock in May", "", "Part;Qty;Result", "bolt;4;BOLT", "nut;11;NUT", "washer;20;WASHER", "Total;35;"];
  assert.equal(await downloaded(), `\ufeff${lines.join("\r\n")}\r\n`);
});

test("the header row and the delimiter can be changed", async (context) => {
  const { choose, confirm, page, outputs, type } = await visit(context);
  await choose("open", "odd.csv", "fig;red|3\nplum;blue|5\npear;green|8");
  await page.selectOption("#delimiter", "|");
  await page.locator("#preview-rows td >> text='plum;blue'").waitFor();
  await page.selectOption("#header-row", "0");
  await confirm();
  await type(1, "PLUM");
  assert.deepEqual(await outputs(3, 0), ["fig;red", "plum;blue", "pear;green"]);
  assert.deepEqual(await outputs(3), ["FIG", "PLUM", "PEAR"]);
});

test("a bad file is refused with its cause, and the table stays", async (context) => {
  const { page, choose, outputs } = await visit(context);
  const before = await outputs(3);
  const files = [
    ["", /It is empty/],
    ["Name,Town\n", /no rows/],
    ['Name,Town\nOrla,Hove\nHugo,"Leeds\nNoor,Bath', /begins on line 3 does not end/],
    ["PK\x03\x04....", /workbook/],
    [gzipSync("Name\nOrla"), /gzip/],
    [Buffer.from("Name\nOrla", "utf16le"), /not a text file/],
    [Buffer.from("89504e470d0a1a0a0000000d", "hex"), /It is a picture/],
    [`Name\n${"x".repeat(300_000)}`, /300000 bytes/],
  ];
  for (const [content, cause] of files) {
    await choose("open", "bad.csv", content);
    await page.click("#import-open");
    await page.locator("#import-error >> text=bad.csv cannot be opened").waitFor();
    assert.match(await page.textContent("#import-error"), cause);
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(await outputs(3), before);
});

test("a cell's text is never markup, nor a formula in the download", async (context) => {
  const { page, open, type, outputs, text, downloaded } = await visit(context);
  await open("notes.csv", "<i>Note</i>\nk: <b>bold</b>\nk: <img/src=x>\nk: =1+1\nk: -4.5\n@home: +cmd|x");
  await open("<u>more.csv", "<s>Key</s>\n<hr>", "add-table");
  await type(0, "<b>bold</b>");
  await type(3, "-4.5");
  await type(4, "+cmd|x");
  assert.deepEqual(await outputs(3), ["<b>bold</b>", "<img/src=x>", "=1+1"]);
  assert.match(await text("rule"), /<i>Note<\/i>/);
  assert.equal(await page.locator("main :is(b, i, img, u, s, hr)").count(), 0);
  assert.deepEqual((await downloaded()).split("\r\n").slice(3), [
    "k: =1+1,'=1+1",
    "k: -4.5,-4.5",
    "'@home: +cmd|x,'+cmd|x",
    "",
  ]);
});

test("signed amounts and phone numbers get no apostrophe", async (context) => {
  const { open, downloaded } = await visit(context);
  await open("signs.csv", "Sum;Frost;Phone\n-12,50 €;-5 °C;+44 20 7946 0018 x2");
  assert.match(await downloaded(), /\n-12,50 €;-5 °C;\+44 20 7946 0018 x2;\r/);
});

test("pasted cells look into another table, give a formula, and take a further column", async (context) => {
  const { page, open, type, outputs, settled, paste, addColumn, downloaded } = await visit(context);
  await paste("Part\tQty\np7\t1\np3\t4\np9\t2\np3\t5\np1\t3\n");
  await page.click("#import-open");
  await page.locator("#notice >> text=Read 5 rows of 2 columns").waitFor();
  await open("Stock.csv", "Part,Shelf\np1,Attic\np3,Basement\np7,Cellar\np9,Dock", "add-table");
  await type(0, "Cellar");
  await type(1, "Basement");
  assert.deepEqual(await outputs(5), ["Cellar", "Basement", "Dock", "Basement", "Attic"]);

  await page.click("#copy");
  await page.locator("#notice >> text=Copied").waitFor();
  const formula = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(formula, `=XLOOKUP(A4,Stock!A:A,Stock!B:B,"")`);

  await addColumn("Tag");
  await page.keyboard.type("CELLAR-p7\n");
  await settled();
  assert.match(await downloaded(), /^\ufeffPart,Qty,Result,Tag\r\n.*\r\np1,3,Attic,ATTIC-p1\r\n$/s);
});
