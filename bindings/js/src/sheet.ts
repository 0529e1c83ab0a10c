import { type Abortable, type Call, WORD, whole, withCall } from "./call.js";
import { REPORT } from "./declarations.js";
import { NspsError, Status } from "./error.js";
import { type Alternative, alternativesOf, completionOf, ownOriginsOf } from "./filler.js";
import { Handle } from "./handle.js";
import { type Options, optionsIn } from "./options.js";
import { Program } from "./program.js";
import type { Origin } from "./results.js";
import type { Area, Finding, Mark, Note, Report, SheetCell } from "./sheet-data.js";
import { areaIn, cellsIn, cellsOf, marksIn, marksOf, notesOf, reportAt } from "./sheet-data.js";
import type { Cell } from "./texts.js";

export interface SheetOptions extends Options {
  /** The workbook's dates count from 1904. */
  dates1904?: boolean;
}

export interface SheetFormulaOptions extends Abortable {
  /** As an `.xlsx` file holds them, with `_xlfn.` before the newer functions. */
  stored?: boolean;
  /** The grids hold a text file, of which a spreadsheet makes numbers and dates as it opens that. */
  textFile?: boolean;
}

const [STORED, TEXT_FILE] = [2, 4];
const asRow = (row: number): number => whole(row, "a row");
const asColumn = (column: number): number => whole(column, "a column");

/**
 * A workbook's grids of typed cells, and the new columns that a person fills in one of its tables. Hand over the grids, add
 * the column of the active cell, learn, and write the changes. Rows and columns count from 0, and an area's edge that is left
 * out is the grid's. It keeps no copy of its grids, so it does not outlive a trap.
 */
export class Sheet extends Handle {
  constructor(options: SheetOptions = {}) {
    super("sheet");
    withCall((call) => this.hold(call, call.make("sheet_new", optionsIn(call, options), options.dates1904 ? 1 : 0)));
  }

  /** @internal */
  protected make(): number {
    throw new NspsError(Status.InternalError, "the sheet was lost when the library restarted: make it again");
  }

  /** An area of a grid now holds just these cells. One that holds what the sheet filled in is still the rule's. */
  setCells(grid: string, cells: readonly SheetCell[], area: Partial<Area> = {}): void {
    this.#tell("set_cells", (call) => [call.text(grid, "a grid's name"), areaIn(call, area), ...cellsIn(call, cells)]);
  }

  /** Takes these in the place of all earlier marks. */
  setMarks(marks: readonly Mark[]): void {
    this.#tell("set_marks", (call) => marksIn(call, marks));
  }

  /** Below it, values are guesses: `cells` has them, and `changes` does not. */
  setLeastConfidence(confidence: number): void {
    this.#tell("set_least_confidence", () => [confidence]);
  }

  /** Makes this cell's column one to fill. Its table is the one around the cell. */
  addColumn(grid: string, row: number, column: number): void {
    this.#tell("add_column", (call) => [call.text(grid, "a grid's name"), asRow(row), asColumn(column)]);
  }

  /** The person typed or confirmed these cells. It is one step to take back. */
  edit(cells: readonly SheetCell[]): void {
    this.#tell("edit", (call) => cellsIn(call, cells));
  }

  /** The person says that a filled value is wrong. */
  reject(row: number, column: number): void {
    this.#tell("reject", () => [asRow(row), asColumn(column)]);
  }

  /** Lets a new column read only these columns. With none, the sheet chooses again. */
  chooseColumns(column: number, chosen: readonly number[]): void {
    const columns = Uint32Array.from(chosen, asColumn);
    this.#tell("choose_columns", (call) => [asColumn(column), call.array(columns), columns.length]);
  }

  /** A saved rule fills the column at the next learning, with values `like` these. With `null`, it is learned again. */
  apply(column: number, program: Program | null, like: readonly SheetCell[] = []): void {
    this.#tell("apply", (call) => [asColumn(column), program?.pointer(call) ?? 0, ...cellsIn(call, like)]);
  }

  /** Takes back the latest edit, rejection or new column. False if there is none. */
  undo(): boolean {
    return this.#step("sheet_undo");
  }

  /** Takes again the step that was last taken back. False if there is none. */
  redo(): boolean {
    return this.#step("sheet_redo");
  }

  /** Learns each new column that has been outdated. Finding no rule is not a failure. */
  learn(options: Abortable = {}): void {
    this.#tell("learn", (call) => [call.cancel(options)]);
  }

  /** Its state, without its grids and marks, as a text that every later version can load. */
  save(): string {
    return this.with((call, sheet) => call.string("sheet_save", sheet));
  }

  /** Takes a saved state in place of its own. Hand the grids over first. */
  load(state: string): void {
    this.#tell("load", (call) => [call.text(state, "a saved state")]);
  }

  /** The tables, each followed by its header and its skipped rows. The one that is filled is first. */
  findings(): Finding[] {
    return this.with((call, sheet) => marksOf(call, call.make("sheet_findings", sheet)));
  }

  /** Where a new column stands. It fails until that has been learned. */
  report(column: number): Report {
    return this.with((call, sheet) => {
      const report = call.allocate(REPORT.size);
      call.attempt("sheet_report", sheet, asColumn(column), report);
      return reportAt(call, report);
    });
  }

  /** Suspected slips, rejections and unread cells, and then up to `most` rows that are worth checking. */
  notes(column: number, most = 5, options: Abortable = {}): Note[] {
    return this.with((call, sheet) =>
      notesOf(call, call.make("sheet_notes", sheet, asColumn(column), whole(most, "a count"), call.cancel(options))),
    );
  }

  /** What an area shows: the person's cells, and the rules' values and guesses. */
  cells(area: Partial<Area> = {}): Required<SheetCell>[] {
    return this.with((call, sheet) => cellsOf(call, call.make("sheet_cells", sheet, areaIn(call, area))));
  }

  /** The cells to write so that the host holds what an area shows. They are then taken to be written. */
  changes(area: Partial<Area> = {}): Required<SheetCell>[] {
    return this.with((call, sheet) => cellsOf(call, call.make("sheet_changes", sheet, areaIn(call, area))));
  }

  /** The filled cells with their formulas, to write in the place of the changes. One with arrays is in braces. */
  formulas(column: number, options: SheetFormulaOptions = {}): Required<SheetCell>[] {
    const flags = (options.stored ? STORED : 0) + (options.textFile ? TEXT_FILE : 0);
    return this.with((call, sheet) =>
      cellsOf(call, call.make("sheet_formulas", sheet, asColumn(column), flags, call.cancel(options))),
    );
  }

  /** The cells that a filled value is from, in any table. */
  origins(row: number, column: number, options: Abortable = {}): Finding[] {
    return this.with((call, sheet) =>
      marksOf(call, call.make("sheet_origins", sheet, asRow(row), asColumn(column), call.cancel(options))),
    );
  }

  /** Which part of which of its row's cells gave each part of a filled value. */
  originsWithin(row: number, column: number): Origin[] {
    const origins = this.#askTheFiller(row, column, ownOriginsOf) ?? [];
    // The filler's table has the other columns, in order.
    const left = this.findings()[0]?.area.left ?? 0;
    const inTheGrid = (place: number): number => left + place + (left + place < column ? 0 : 1);
    return origins.map((origin) => ({ ...origin, column: inTheGrid(origin.column) }));
  }

  /** The likeliest whole value for a cell that begins with `prefix`. It changes nothing. */
  complete(row: number, column: number, prefix: string, options: Abortable = {}): string | undefined {
    return this.#askTheFiller(row, column, (call, filler, place) => completionOf(call, filler, place, prefix, options));
  }

  /** The shown rule's output first, and then the likeliest others. */
  alternatives(row: number, column: number): Alternative[] {
    return this.#askTheFiller(row, column, alternativesOf) ?? [];
  }

  /** A new column's rule. `undefined` without an example. */
  program(column: number): Program | undefined {
    return this.with((call, sheet) => {
      const program = call.make("sheet_program", sheet, asColumn(column));
      return program === 0 ? undefined : Program.of(call, program);
    });
  }

  #tell(name: string, values: (call: Call) => number[]): void {
    this.with((call, sheet) => call.attempt(`sheet_${name}`, sheet, ...values(call)));
  }

  #step(name: string): boolean {
    return this.with((call, sheet) => {
      const isDone = call.allocate(WORD);
      call.attempt(name, sheet, isDone);
      return call.word(isDone) === 1;
    });
  }

  /** `undefined` if the row is none of data. */
  #askTheFiller<T>(row: number, column: number, ask: (call: Call, filler: number, place: number) => T): T | undefined {
    return this.with((call, sheet) => {
      const filler = call.temporary("filler", call.make("sheet_filler", sheet, asColumn(column)));
      // It is a bigint.
      const place = Number(call.engine.invoke("sheet_filler_row", sheet, column, asRow(row)));
      return place < 0 ? undefined : ask(call, filler, place);
    });
  }
}

/**
 * A column's cells for a text file, each behind an apostrophe if a spreadsheet could take it for a formula. The `examples` are
 * what the person typed there: a phone number with a plus vouches for its like.
 */
export function guardCells(cells: readonly Cell[], examples: readonly Cell[] = []): string[] {
  return withCall((call) => {
    const marks = call.allocate(cells.length);
    call.attempt("guard_cells", ...call.texts(examples, "example"), ...call.texts(cells, "cell"), marks);
    return Array.from(call.bytes(marks, cells.length), (mark, index) => (mark ? "'" : "") + (cells[index] ?? ""));
  });
}
