import assert from "node:assert/strict";
import { test } from "node:test";

import { Author, CellKind, MarkKind, Sheet, Status, guardCells, load } from "../dist/index.js";
import { invalid } from "./tables.js";

await load();

const MONEY = "$0.00";
const ORDERS = [
  ["Orders in May"],
  [],
  ["Item", "Qty", "Price", "Amount"],
  ["Twine", 3, 2.5, 7.5],
  ["Trowel", 2, 8.15, 16.3],
  ["Gloves", 7, 4.4, 30.8],
  ["Hose", 4, 12.25],
  ["Labels", 9, 0.35],
  ["Total", 25],
];

function opened() {
  const sheet = new Sheet();
  const cell = (row) => (value, column) => ({ row, column, value, format: column > 1 ? MONEY : "" });
  sheet.setCells(
    "May",
    ORDERS.flatMap((values, row) => values.map(cell(row))),
  );
  sheet.addColumn("May", 6, 3);
  sheet.learn();
  return sheet;
}

const values = (cells) => cells.map(({ row, value }) => [row, value]);

test("a sheet fills its table with numbers, and says what it found", () => {
  const sheet = opened();
  const filled = { column: 3, format: MONEY, formula: "", kind: CellKind.Number, author: Author.Rule };
  assert.deepEqual(sheet.changes(), [
    { ...filled, row: 6, value: 49 },
    { ...filled, row: 7, value: 3.15 },
  ]);
  assert.deepEqual(sheet.changes(), []);
  const area = { top: 3, left: 0, bottom: 8, right: 4 };
  assert.deepEqual(sheet.findings()[0], { kind: MarkKind.Table, grid: "May", area, name: "" });
  assert.equal(sheet.report(3).examples, 3);
  assert.match(sheet.formulas(3)[0].formula, /^=(B7\*C7|C7\*B7)$/);
  assert.deepEqual(
    sheet.origins(6, 3).map((mark) => mark.name),
    ["Qty", "Price"],
  );
  assert.equal(sheet.alternatives(6, 3)[0].output, "49.00");
  assert.equal(sheet.complete(0, 3, "4"), undefined);
});

test("edits are taken back, also after saving", () => {
  const sheet = opened();
  sheet.changes();
  sheet.edit([{ row: 6, column: 1, value: 2 }]);
  sheet.reject(7, 3);
  sheet.learn();
  assert.equal(sheet.notes(3, 0)[0].value, "3.15");
  assert.ok(sheet.undo());
  sheet.learn();
  assert.deepEqual(values(sheet.changes()), [[6, 24.5]]);
  const reopened = (held) => {
    const other = opened();
    for (const { row, column, value } of held) {
      const area = { top: row, bottom: row + 1, left: column, right: column + 1 };
      other.setCells("May", [{ row, column, value, format: column > 1 ? MONEY : "" }], area);
    }
    other.load(sheet.save());
    assert.ok(other.undo());
    other.learn();
    return values(other.changes());
  };
  const edited = { row: 6, column: 1, value: 2 };
  const filled = [
    { row: 6, column: 3, value: 24.5 },
    { row: 7, column: 3, value: 3.15 },
  ];
  const undone = [
    [6, 4],
    [6, 49],
  ];
  assert.deepEqual(reopened([edited, ...filled]), undone);
  // A host that did not keep the filled cells is given them again.
  assert.deepEqual(reopened([edited]), [...undone, [7, 3.15]]);
});

test("bad input is named, and changes nothing", () => {
  const sheet = opened();
  assert.throws(() => sheet.edit([{ row: -1, column: 0, value: "" }]), invalid(/a row must be a whole number/));
  assert.throws(() => sheet.edit([{ row: 4, column: 0, value: new Date() }]), invalid(/row 4, column 0 must hold/));
  assert.throws(() => sheet.addColumn("June", 0, 0), invalid(/no grid named "June"/));
  assert.throws(() => sheet.learn({ signal: { aborted: true } }), { status: Status.Cancelled });
  sheet.setMarks([{ kind: MarkKind.Locked, grid: "May", area: { top: 7 } }]);
  sheet.learn();
  assert.deepEqual(values(sheet.changes()), [[6, 49]]);
});

test("cells that would open as formulas are guarded, unless an example vouches for them", () => {
  assert.deepEqual(guardCells(["=1+1", "-12,50 €", "+44 20 a", null]), ["'=1+1", "-12,50 €", "'+44 20 a", ""]);
  assert.deepEqual(guardCells(["+44 20 a", "+cmd|x"], ["+33 1 b"]), ["+44 20 a", "'+cmd|x"]);
});
