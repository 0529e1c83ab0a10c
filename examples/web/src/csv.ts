// Delimited text: a file's, and that which a spreadsheet puts on the clipboard.

const DELIMITERS = ["\t", ";", ",", "|"];
/** Text with this delimiter is one column. */
export const NO_DELIMITER = "\n";

const [SAMPLED_CHARACTERS, SAMPLED_ROWS] = [100_000, 50];

export interface Dialect {
  delimiter: string;
  /** A spreadsheet quotes a copied cell only if it holds a tab or a line break. Any other quotes are the cell's own. */
  isPasted: boolean;
}

/** Where the quote that opens at `start` is closed, or -1. */
function closingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') {
    at = text.indexOf('"', at + 2);
  }
  return at;
}

/** The cell that begins at `start`, and where it ends. One that only begins with a quotation is taken as it stands. */
function cellAt(text: string, start: number, { delimiter, isPasted }: Dialect): [string, number] {
  const isAnEnd = (at: number): boolean => at >= text.length || text[at] === delimiter || text[at] === "\n";
  if (text[start] === '"') {
    const close = closingQuote(text, start);
    const inner = text.slice(start + 1, close);
    if (close < 0 && !isPasted) {
      const line = text.slice(0, start).split("\n").length;
      throw new Error(`the quoted cell that begins on line ${line} does not end with its closing quote`);
    } else if (close >= 0 && isAnEnd(close + 1) && (!isPasted || /[\t\n]/.test(inner))) {
      return [inner.replaceAll('""', '"'), close + 1];
    }
  }
  let end = start;
  while (!isAnEnd(end)) {
    end++;
  }
  return [text.slice(start, end), end];
}

/** Each row, with the share of the text that has been read. Lines must end in `\n` alone. */
export function* rowsOf(text: string, dialect: Dialect): Generator<[string[], number]> {
  let row: string[] = [];
  for (let at = 0; at < text.length || row.length > 0; at++) {
    const [cell, end] = cellAt(text, at, dialect);
    row.push(cell);
    at = end;
    if (at >= text.length || text[at] === "\n") {
      yield [row, at / text.length];
      row = [];
    }
  }
}

export function firstRows(text: string, dialect: Dialect, most: number): string[][] {
  const rows: string[][] = [];
  for (const [row] of rowsOf(text, dialect)) {
    if (rows.push(row) === most) {
      break;
    }
  }
  return rows;
}

export function pastedCells(text: string): string[][] {
  return firstRows(text.replace(/\r\n?/g, "\n"), { delimiter: "\t", isPasted: true }, Infinity);
}

/** The text with plain line ends, and the delimiter if a first line such as `sep=;` declares one. */
export function undeclared(whole: string): [string, string | undefined] {
  const [declaration = "", declared] = /^sep=(.)\r?\n/.exec(whole) ?? [];
  return [whole.slice(declaration.length).replace(/\r\n?/g, "\n"), declared];
}

/** Whether the commas are those of numbers and of prose, in a column whose name, if it has one, has none. */
function hasOnlyOwnCommas(lines: string[]): boolean {
  const isNumber = (line: string): boolean => /^[^\p{L}\d,]*\d{1,3}([. ]?\d{3})*(,\d+)?[^\d,]{0,4}$/u.test(line);
  const isProse = (line: string): boolean => !/,\S/.test(line);
  const [first = ""] = lines;
  return first.includes(",") ? lines.every(isNumber) : lines.every((line) => isNumber(line) || isProse(line));
}

/** The delimiter that gives the most of the first rows one width. A title above them may have another. */
export function delimiterOf(text: string): string {
  const bare = text.slice(0, SAMPLED_CHARACTERS).replace(/(?<=^|[\t;,|])"([^"]|"")*"(?=$|[\t;,|])/gm, "quoted");
  const lines = bare.split("\n").filter((line) => line.trim() !== "");
  lines.splice(SAMPLED_ROWS);
  let [best, most] = [NO_DELIMITER, 0];
  for (const delimiter of DELIMITERS.filter((delimiter) => delimiter !== "," || !hasOnlyOwnCommas(lines))) {
    const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
    const alike = Math.max(...widths.map((width) => widths.filter((other) => other === width).length));
    const isUsual = lines[0]?.includes(delimiter) || 2 * alike > lines.length;
    if (isUsual && alike > most) {
      [best, most] = [delimiter, alike];
    }
  }
  return best;
}

/** A cell with any delimiter is quoted, since a spreadsheet that parts cells by that one would begin another there. */
export function written(rows: string[][], delimiter: string): string {
  const special = delimiter === "," ? /[",;\t\r\n]/ : /[";\t\r\n]|,\s*[-+=@]/;
  const quoted = (cell: string): string =>
    special.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return `\ufeff${rows.map((row) => `${row.map(quoted).join(delimiter)}\r\n`).join("")}`;
}
