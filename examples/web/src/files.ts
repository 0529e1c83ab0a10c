// In the worker: reading a table from a file or from pasted text, and writing one to a file.

import { MarkKind, Sheet, guardCells } from "nsps";

import { NO_DELIMITER, delimiterOf, firstRows, rowsOf, undeclared, written } from "./csv";
import { textOf } from "./decoding";
import { type Table, widthOf } from "./table";
import { type Watcher, cellsOf } from "./workbook";

const PREVIEWED_ROWS = 60;
const ROWS_BETWEEN_REPORTS = 10_000;

/** What the person has chosen. The rest is found. */
export type Layout = Partial<Pick<Table, "delimiter" | "top" | "hasNames">>;

export interface Reading {
  table: Table;
  remark: string;
}

/** Where the library finds the header of the largest table among these rows. */
function foundLayout(rows: string[][]): Pick<Table, "top" | "hasNames"> {
  const sheet = new Sheet();
  try {
    sheet.setCells("Table", cellsOf(rows, 0, PREVIEWED_ROWS));
    const findings = sheet.findings();
    const tables = findings.filter(({ kind }) => kind === MarkKind.Table);
    const size = ({ area }: (typeof tables)[0]): number => (area.bottom - area.top) * (area.right - area.left);
    const [largest] = tables.sort((a, b) => size(b) - size(a));
    const header = largest && findings[findings.indexOf(largest) + 1];
    if (header?.kind === MarkKind.Header) {
      return { top: header.area.bottom, hasNames: true };
    }
    // Nothing tells words above words from a header, which most files have.
    const first = largest?.area.top ?? rows.findIndex((row) => row.some(Boolean));
    const hasNames = !rows[first]?.some((cell) => /\d/.test(cell));
    return { top: first + Number(hasNames), hasNames };
  } finally {
    sheet.dispose();
  }
}

/** Without a `watcher`, it reads only the first rows. Pasted cells are parted by tabs, and a file's by what it seems to use. */
export async function read(source: File | string, chosen: Layout, watcher?: Watcher): Promise<Reading> {
  const isPasted = typeof source === "string";
  const [whole, remark] = isPasted ? [source, ""] : await textOf(source);
  const [text, declared] = undeclared(whole);
  const delimiter = chosen.delimiter ?? declared ?? (isPasted ? "\t" : delimiterOf(text));
  const dialect = { delimiter, isPasted: isPasted && delimiter === "\t" };
  const rows = watcher ? [] : firstRows(text, dialect, PREVIEWED_ROWS);
  for (const [row, share] of watcher ? rowsOf(text, dialect) : []) {
    if (rows.push(row) % ROWS_BETWEEN_REPORTS === 0) {
      watcher?.(share);
    }
  }
  rows.splice(rows.findLastIndex((row) => row.some((cell) => cell.trim() !== "")) + 1);
  if (rows.length === 0) {
    throw new Error("it is empty");
  }
  const table = { rows, width: widthOf(rows), ...foundLayout(rows), ...chosen, delimiter };
  if (watcher && table.top >= rows.length) {
    throw new Error("it has names, but no rows");
  }
  return { table, remark };
}

/**
 * The file, and how many cells were put behind an apostrophe so that they stay text. `examples` has what was typed in each
 * new column. A column that was read vouches for its own signs, but not for a formula.
 */
export function write(table: Table, examples: string[][]): [Blob, number] {
  let guarded = 0;
  const columns = Array.from({ length: table.width + examples.length }, (_, column) => {
    const cells = table.rows.map((row) => row[column] ?? "");
    const safe = guardCells(cells, examples[column - table.width] ?? cells.filter((cell) => /^\s*[-+@]/.test(cell)));
    guarded += safe.filter((cell, row) => cell !== cells[row]).length;
    return safe;
  });
  const isTitle = (row: number): boolean => row < table.top - Number(table.hasNames);
  const rows = table.rows.map((cells, row) =>
    columns.slice(0, isTitle(row) ? cells.length : undefined).map((column) => column[row] ?? ""),
  );
  // A spreadsheet does not expect tabs in a file that is named as CSV.
  const isOwn = table.delimiter !== NO_DELIMITER && table.delimiter !== "\t";
  return [new Blob([written(rows, isOwn ? table.delimiter : ",")], { type: "text/csv" }), guarded];
}
