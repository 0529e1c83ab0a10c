// Reading files and pasted cells, and writing a file.

import Papa from "papaparse";

export interface Sheet {
  names: string[];
  rows: string[][];
}

const LARGEST_FILE = 200e6;

/** How files that are not text begin. */
const OTHER_KINDS: [string, string][] = [
  ["PK\x03\x04", "a workbook or a zip archive; save the sheet as CSV, or paste its cells"],
  ["\xd0\xcf\x11\xe0", "an Excel 97 workbook; save the sheet as CSV, or paste its cells"],
  ["\x1f\x8b", "compressed with gzip; unpack it first"],
  ["PAR1\x15", "a Parquet file, not CSV"],
  ["%PDF-", "a PDF document, not CSV"],
];

/** A file's text, and a remark if its encoding had to be guessed. */
export async function textOf(file: File): Promise<[string, string]> {
  if (file.size > LARGEST_FILE) {
    throw new Error(`it is larger than ${LARGEST_FILE / 1e6} MB`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const other = OTHER_KINDS.find(([mark]) => start.startsWith(mark));
  if (other) {
    throw new Error(`it is ${other[1]}`);
  }
  const encoding = start.startsWith("\xff\xfe") ? "utf-16le" : start.startsWith("\xfe\xff") ? "utf-16be" : "utf-8";
  let text: string;
  let remark = "";
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== "utf-8") {
      throw new Error("it begins as UTF-16, but is damaged or cut short");
    }
    [text, remark] = [new TextDecoder("windows-1252").decode(bytes), " It is not UTF-8, and was read as Windows-1252."];
  }
  if (text.includes("\0")) {
    throw new Error("it holds NUL bytes, so it is not text in UTF-8, or in UTF-16 with a byte order mark");
  }
  return [text, remark];
}

/** The delimiter that gives the most of the first rows one width. A title above them may have another. */
function delimiterOf(text: string): string | undefined {
  const [SAMPLED_CHARACTERS, SAMPLED_ROWS] = [100_000, 50];
  let [best, most]: [string | undefined, number] = [undefined, 0];
  for (const delimiter of ["\t", ";", ",", "|"]) {
    const { data } = Papa.parse<string[]>(text.slice(0, SAMPLED_CHARACTERS), { delimiter, preview: SAMPLED_ROWS });
    const widths = data.map((row) => row.length).filter((width) => width > 1);
    const alike = Math.max(...widths.map((width) => widths.filter((other) => other === width).length));
    const isUsual = (data[0]?.length ?? 0) > 1 || 2 * alike > data.length;
    if (isUsual && alike > most) {
      [best, most] = [delimiter, alike];
    }
  }
  return best;
}

/** Pasted cells are parted by tabs, and a file's by what it seems to use. No cell is dropped: short rows are padded. */
export function parse(whole: string, { isPasted, hasNames }: { isPasted: boolean; hasNames: boolean }): Sheet {
  const [declaration = "", declared] = /^sep=(.)\r?\n/.exec(whole) ?? [];
  const text = whole.slice(declaration.length).replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const delimiter = declared ?? (isPasted ? undefined : delimiterOf(text)) ?? "\t";
  const { data: rows, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const [error] = errors;
  if (error) {
    const line = text.slice(0, error.index).split("\n").length + (declared ? 1 : 0);
    throw new Error(`the quoted cell that begins on line ${line} does not end with its closing quote`);
  }
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const header = hasNames ? rows.shift() : [];
  if (text.trim() === "" || rows.length === 0) {
    throw new Error(text.trim() === "" ? "it is empty" : "it has names, but no rows");
  }
  for (const row of rows) {
    while (row.length < width) {
      row.push("");
    }
  }
  return { names: Array.from({ length: width }, (_, column) => header?.[column] || `Column ${column + 1}`), rows };
}

/** For each column, `v` if a spreadsheet holds its cells as numbers or dates, and otherwise `t`. */
export function kindsOf({ names, rows }: Sheet): string {
  const isValue = (cell = ""): boolean => /^(|-?(0|[1-9]\d{0,14})(\.\d+)?|\d{4}-\d\d-\d\d)$/.test(cell);
  return names.map((_, column) => (rows.every((row) => isValue(row[column])) ? "v" : "t")).join("");
}

/** Whether a spreadsheet could take it for a formula. A signed number is none. */
function opensAsFormula(cell: string): boolean {
  const isNumber = /^ *[-+]\p{Sc}?(\d+([,. ]\d+)*|[.,]\d+)([eE][-+]?\d+)? ?%? *$/u.test(cell);
  return /^([\t\r]|\s*([=＝]|[-+@＋－＠]\s*\S))/.test(cell) && !isNumber;
}

/** The file's text, and how many cells were put behind an apostrophe so that they stay text. */
export function write({ names, rows }: Sheet): [string, number] {
  let guarded = 0;
  const guard = (cell: string): string => {
    if (!opensAsFormula(cell)) {
      return cell;
    }
    guarded++;
    return `'${cell}`;
  };
  const lines = [names, ...rows].map((row) => row.map(guard));
  // Where a semicolon or a tab parts cells, what follows one would open as a cell of its own.
  const text = Papa.unparse(lines, { quotes: (cell: string) => /[;\t]/.test(cell) });
  return [`\ufeff${text}\r\n`, guarded];
}
