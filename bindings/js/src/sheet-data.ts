// A sheet's cells, marks and notes, and their form in the library.

import { type Call, isArray, whole } from "./call.js";
import { AREA, CELL, MARK, NOTE, REPORT, STR } from "./declarations.js";
import { invalid } from "./error.js";
import { pack } from "./texts.js";

/** What a cell holds. A date is a serial number of days, and an error is its text. */
export const CellKind = { Empty: 0, Text: 1, Number: 2, Date: 3, Boolean: 4, Error: 5, Uncomputed: 6 } as const;

/** Whose a cell's value is. A guess may be shown, but is not to be written. */
export const Author = { Person: 0, Rule: 1, Guess: 2 } as const;

/** What a mark says of its area, as `nsps.h` describes it. */
export const MarkKind = {
  Table: 0,
  Header: 1,
  Data: 2,
  Skipped: 3,
  Name: 4,
  Merged: 5,
  Hidden: 6,
  Locked: 7,
  Origin: 8,
} as const;

/** What a note is about, as `nsps.h` describes it. Later versions may add kinds. */
export const NoteKind = {
  Disagreement: 0,
  NoOutput: 1,
  Unusual: 2,
  Slip: 3,
  Unexplained: 4,
  Rejected: 5,
  Error: 6,
  Uncomputed: 7,
  Unread: 8,
} as const;

/** A rectangle of cells, counted from 0. `bottom` and `right` are just past its last row and column. */
export interface Area {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** One cell of a grid. A number under a date's format is a date. */
export interface SheetCell {
  row: number;
  column: number;
  value: string | number | boolean | null;
  /** Its number format as English Excel writes it, such as `0.00%`. */
  format?: string;
  /** Where its text is not at hand, `=` will do. */
  formula?: string;
  /** One of `CellKind`. By default it follows from the value. */
  kind?: number;
  /** One of `Author`. A sheet does not read it. */
  author?: number;
}

/** Something that is so of an area of a grid. An edge that is left out is the grid's. */
export interface Mark {
  /** One of `MarkKind`. */
  kind: number;
  grid: string;
  area: Partial<Area>;
  /** That of a table or of columns. */
  name?: string;
}

/** A mark that a sheet made. */
export interface Finding extends Required<Mark> {
  area: Area;
}

/** Something that a person may want to know of a cell. */
export interface Note {
  /** One of `NoteKind`. */
  kind: number;
  row: number;
  column: number;
  /** For the first three kinds, the chance that the row is wrong. */
  score: number;
  /** A text that its kind speaks of, such as what the rule gives. */
  value: string;
  /** All of it in English, to follow the cell's name. */
  text: string;
}

/** Where a new column stands after the last learning. */
export interface Report {
  /** What its rule does, in one English sentence. Empty without an example. */
  description: string;
  confidence: number;
  /** One of `Standing`, and the same in English with what would help. */
  standing: number;
  advice: string;
  /** The row that the person should look at next. */
  question: number | undefined;
  examples: number;
}

const EDGE = 2 ** 32 - 1;

function kindOf({ value, kind, row, column }: SheetCell): number {
  const kinds: Record<string, number> = { string: CellKind.Text, number: CellKind.Number, boolean: CellKind.Boolean };
  const own = value === null || value === undefined ? CellKind.Empty : kinds[typeof value];
  if (own === undefined) {
    throw invalid(`the cell in row ${row}, column ${column} must hold a string, a number, a boolean or null`);
  }
  return kind === undefined ? own : whole(kind, "a cell's kind");
}

function setArea(view: DataView, at: number, { top = 0, left = 0, bottom = EDGE, right = EDGE }: Partial<Area>): void {
  view.setUint32(at + AREA.top, whole(top, "a row"), true);
  view.setUint32(at + AREA.left, whole(left, "a column"), true);
  view.setUint32(at + AREA.bottom, whole(bottom, "a row"), true);
  view.setUint32(at + AREA.right, whole(right, "a column"), true);
}

export function areaIn(call: Call, area: Partial<Area>): number {
  const address = call.allocate(AREA.size);
  setArea(call.engine.view, address, area);
  return address;
}

/** An array of structs of this size, and its length. Each has `texts` from its field at `first`, and `fill` sets the others. */
function structs<T>(
  call: Call,
  items: readonly T[],
  { size, first, what }: { size: number; first: number; what: string },
  texts: ((item: T) => string | undefined)[],
  fill: (view: DataView, at: number, item: T) => void,
): [number, number] {
  if (!isArray(items)) {
    throw invalid(`the ${what}s must be an array`);
  }
  const each = texts.length;
  const text = (index: number): string | undefined => texts[index % each]?.(items[Math.floor(index / each)] as T);
  const { bytes, ends } = pack(each * items.length, text, (index) => `${what} ${Math.floor(index / each) + 1}`);
  const [start, address] = [call.array(bytes), call.allocate(size * items.length)];
  const view = call.engine.view;
  ends.forEach((end, index) => {
    const [at, from] = [
      address + size * Math.floor(index / each) + first + STR.size * (index % each),
      ends[index - 1] ?? 0,
    ];
    view.setUint32(at + STR.ptr, start + from, true);
    view.setUint32(at + STR.len, end - from, true);
  });
  items.forEach((item, index) => fill(view, address + size * index, item));
  return [address, items.length];
}

export function cellsIn(call: Call, cells: readonly SheetCell[]): [number, number] {
  const text = ({ value }: SheetCell): string => (typeof value === "string" ? value : "");
  const layout = { size: CELL.size, first: CELL.text, what: "cell" };
  return structs(call, cells, layout, [text, (cell) => cell.format, (cell) => cell.formula], (view, at, cell) => {
    view.setInt32(at + CELL.kind, kindOf(cell), true);
    view.setFloat64(at + CELL.number, typeof cell.value === "string" ? 0 : Number(cell.value ?? 0), true);
    view.setUint32(at + CELL.row, whole(cell.row, "a row"), true);
    view.setUint32(at + CELL.column, whole(cell.column, "a column"), true);
  });
}

export function marksIn(call: Call, marks: readonly Mark[]): [number, number] {
  const layout = { size: MARK.size, first: MARK.grid, what: "mark" };
  return structs(call, marks, layout, [(mark) => mark.grid, (mark) => mark.name], (view, at, mark) => {
    setArea(view, at + MARK.area, mark.area);
    view.setInt32(at + MARK.kind, whole(mark.kind, "a mark's kind"), true);
  });
}

/** Copies the items of an `nsps_list`, and frees it. */
function itemsOf<T>(call: Call, list: number, kind: string, size: number, read: (at: number) => T): T[] {
  const first = call.engine.invoke(`list_${kind}`, call.temporary("list", list)) >>> 0;
  return Array.from({ length: call.engine.invoke("list_count", list) }, (_, index) => read(first + size * index));
}

function valueOf(call: Call, at: number, kind: number): SheetCell["value"] {
  if (kind === CellKind.Text || kind === CellKind.Error) {
    return call.str(at + CELL.text);
  } else if (kind === CellKind.Number || kind === CellKind.Date) {
    return call.double(at + CELL.number);
  }
  return kind === CellKind.Boolean ? call.double(at + CELL.number) !== 0 : null;
}

export function cellsOf(call: Call, list: number): Required<SheetCell>[] {
  return itemsOf(call, list, "cells", CELL.size, (at) => ({
    row: call.word(at + CELL.row),
    column: call.word(at + CELL.column),
    value: valueOf(call, at, call.word(at + CELL.kind)),
    format: call.str(at + CELL.format),
    formula: call.str(at + CELL.formula),
    kind: call.word(at + CELL.kind),
    author: call.word(at + CELL.author),
  }));
}

export function marksOf(call: Call, list: number): Finding[] {
  const areaAt = (at: number): Area => ({
    top: call.word(at + AREA.top),
    left: call.word(at + AREA.left),
    bottom: call.word(at + AREA.bottom),
    right: call.word(at + AREA.right),
  });
  return itemsOf(call, list, "marks", MARK.size, (at) => ({
    kind: call.word(at + MARK.kind),
    grid: call.str(at + MARK.grid),
    area: areaAt(at + MARK.area),
    name: call.str(at + MARK.name),
  }));
}

export function notesOf(call: Call, list: number): Note[] {
  return itemsOf(call, list, "notes", NOTE.size, (at) => ({
    kind: call.word(at + NOTE.kind),
    row: call.word(at + NOTE.row),
    column: call.word(at + NOTE.column),
    score: call.double(at + NOTE.score),
    value: call.str(at + NOTE.value),
    text: call.str(at + NOTE.text),
  }));
}

export function reportAt(call: Call, at: number): Report {
  const question = call.word(at + REPORT.question) | 0;
  return {
    description: call.str(at + REPORT.description),
    confidence: call.double(at + REPORT.confidence),
    standing: call.word(at + REPORT.standing),
    advice: call.str(at + REPORT.advice),
    question: question < 0 ? undefined : question,
    examples: call.word(at + REPORT.examples),
  };
}
