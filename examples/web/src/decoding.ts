// From a file's bytes to its text.

const LARGEST_FILE = 200e6;
const PICTURE = "a picture, not a table";

/** How files that are not text begin. */
const OTHER_KINDS: [string, string][] = [
  ["PK\x03\x04", "a workbook or a zip archive; save the sheet as CSV, or paste its cells"],
  ["\xd0\xcf\x11\xe0", "an Excel 97 workbook; save the sheet as CSV, or paste its cells"],
  ["\x1f\x8b", "compressed with gzip; unpack it first"],
  ["PAR1\x15", "a Parquet file, not CSV"],
  ["%PDF-", "a PDF document, not CSV"],
  ["\x89PNG", PICTURE],
  ["\xff\xd8\xff", PICTURE],
  ["GIF87a", PICTURE],
  ["GIF89a", PICTURE],
];

const MARKS: [string, string][] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** A file that says what it is in is believed, so a bad byte spoils only its own character. */
function decoded(bytes: Uint8Array, marked: string | undefined): [string, string] {
  try {
    return [new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes), ""];
  } catch {
    return marked
      ? [new TextDecoder(marked).decode(bytes), " Some of its characters are damaged, and are shown as \ufffd."]
      : [new TextDecoder("windows-1252").decode(bytes), " It is not UTF-8, and was read as Windows-1252."];
  }
}

/** A file's text, and a remark if that may not be what its author wrote. */
export async function textOf(file: File): Promise<[string, string]> {
  if (file.size > LARGEST_FILE) {
    throw new Error(`it is larger than ${LARGEST_FILE / 1e6} MB`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const known = (kinds: [string, string][]): string | undefined => kinds.find(([mark]) => start.startsWith(mark))?.[1];
  const other = known(OTHER_KINDS) ?? (file.type.startsWith("image/") ? PICTURE : undefined);
  if (other) {
    throw new Error(`it is ${other}`);
  }
  const [text, remark] = decoded(bytes, known(MARKS));
  if (text.includes("\0")) {
    throw new Error("it is not a text file; save it as CSV in UTF-8, or paste its cells");
  }
  return [text, remark];
}
