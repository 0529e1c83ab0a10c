import { type Abortable, type Call, WORD, whole, withCall } from "./call.js";
import { EditedHandle, type Step } from "./handle.js";
import { type Options, optionsIn } from "./options.js";
import { Program } from "./program.js";
import type { Doubt, Origin, Outputs } from "./results.js";
import { ORIGIN_WORDS, USUAL_ORIGINS, doubtsOf, originsOf, outputsOf } from "./results.js";
import { type Table, usable } from "./table.js";

/** One of the outputs that the learned rules give a row, with its share of their probability. */
export interface Alternative {
  output: string;
  share: number;
}

/** A typed row that the rule does not reproduce, with what the rule would write. */
export interface Slip {
  row: number;
  expected: string;
}

/** Where a table stands in a workbook. */
export interface Place {
  /** The name of another table. Left out for the one that is filled. */
  table?: string;
  /** The first cell of its first row, such as `A2` or `'Price list'!B3`. */
  firstCell: string;
  /** A letter for each column: `t` for text, and `v` where numbers and dates are held as such. By default all are text. */
  kinds?: string;
}

export interface FormulaOptions {
  /** The workbook's dates count from 1904. */
  dates1904?: boolean;
  /** As an `.xlsx` file holds it, with `_xlfn.` before the newer functions. */
  stored?: boolean;
}

export interface Formula {
  text: string;
  /** Whether it must be set by `Formula2`, or be stored as an array formula. */
  isArray: boolean;
}

function adding(name: string, table: Table): Step {
  return (call, filler) =>
    call.attempt("filler_add_table", filler, call.text(name, "a table's name"), table.lent(call));
}

function loading(state: string): Step {
  return (call, filler) => call.attempt("filler_load", filler, call.text(state, "a saved state"));
}

// A sheet asks these of its fillers too.

/** @internal */
export function completionOf(
  call: Call,
  filler: number,
  row: number,
  prefix: string,
  options: Abortable,
): string | undefined {
  return call.output(
    "filler_complete",
    filler,
    whole(row, "a row"),
    call.text(prefix, "a prefix"),
    call.cancel(options),
  );
}

/** @internal */
export function alternativesOf(call: Call, filler: number, row: number): Alternative[] {
  const found: Alternative[] = [];
  const share = call.allocate(Float64Array.BYTES_PER_ELEMENT);
  for (;;) {
    const output = call.output("filler_alternative", filler, whole(row, "a row"), found.length, share);
    if (output === undefined) {
      return found;
    }
    found.push({ output, share: call.double(share) });
  }
}

/** @internal */
export function ownOriginsOf(call: Call, filler: number, row: number): Origin[] | undefined {
  const words = call.list("filler_origins", ORIGIN_WORDS, USUAL_ORIGINS, filler, whole(row, "a row"));
  const cell = (column: number): string => call.string("filler_cell", filler, row, column);
  return words && originsOf(words, call.string("filler_output", filler, row), cell);
}

/** One new column for a table, which a person fills by typing a few of its cells. Rows count from 0. */
export class Filler extends EditedHandle {
  readonly #options: Options;
  readonly #others = new Map<string, Table>();
  /** The table before its steps, and after them. */
  #first: Table;
  #table: Table;

  constructor(table: Table, options: Options = {}) {
    super("filler");
    this.#options = { ...options };
    this.#first = this.#table = usable(table);
    withCall((call) => this.pointer(call));
  }

  /** @internal */
  protected make(call: Call): number {
    return this.replay(call, call.make("filler_new", optionsIn(call, this.#options), this.#first.lent(call)));
  }

  /** Adds a table that rules may look into, or replaces the one of this name. */
  addTable(name: string, table: Table): void {
    this.edit(adding(name, usable(table)));
    this.#others.set(name, table);
  }

  /** Takes an edited table. `moves` has each old row's new index, or `null` if it is gone. By default, no row has moved. */
  replaceTable(table: Table, moves?: readonly (number | null)[]): void {
    usable(table);
    const places = moves && BigInt64Array.from(moves, (row) => (row === null ? -1n : BigInt(whole(row, "a row"))));
    this.edit((call, filler) => {
      call.attempt(
        "filler_replace_table",
        filler,
        table.lent(call),
        places ? call.array(places) : 0,
        places?.length ?? 0,
      );
    });
    this.#table = table;
  }

  /** The person typed or confirmed this output. An empty one says that the row should be blank. */
  setOutput(row: number, output: string): void {
    this.#tell("filler_set_output", row, output);
  }

  /** The person says that this is not the row's output. */
  reject(row: number, output: string): void {
    this.#tell("filler_reject", row, output);
  }

  #tell(name: string, row: number, output: string): void {
    this.edit((call, filler) => call.attempt(name, filler, whole(row, "a row"), call.text(output, "an output")));
  }

  /** Takes back the row's typed output, or if it has none its latest rejection. */
  clearOutput(row: number): void {
    this.edit((call, filler) => call.attempt("filler_clear_output", filler, whole(row, "a row")));
  }

  /** Lets rules read only these columns. With none, they may read all again. */
  chooseColumns(columns: readonly number[]): void {
    const chosen = Uint32Array.from(columns, (column) => whole(column, "a column"));
    this.edit((call, filler) => call.attempt("filler_choose_columns", filler, call.array(chosen), chosen.length));
  }

  /** Gives the header of the column that is being filled. An empty one is none. It counts from the next learning. */
  setName(name: string): void {
    this.edit((call, filler) => call.attempt("filler_set_name", filler, call.text(name, "the name")));
  }

  /** Says whether rules may read other rows and tables, as they may at first. */
  allowContext(isAllowed: boolean): void {
    this.edit((call, filler) => call.attempt("filler_allow_context", filler, isAllowed ? 1 : 0));
  }

  /** Learns from all that it has been told. Finding no rule is not a failure: the confidence is then 0. */
  learn(options: Abortable = {}): void {
    this.with((call, filler) => call.attempt("filler_learn", filler, call.cancel(options)));
    // The saved state stands for every step so far.
    this.steps = [...Array.from(this.#others, ([name, table]) => adding(name, table)), loading(this.save())];
    this.#first = this.#table;
  }

  /** What was typed, rejected, chosen and learned, without the tables. */
  save(): string {
    return this.with((call, filler) => call.string("filler_save", filler));
  }

  /** Takes a saved state in place of its own. Add the other tables first. */
  load(state: string): void {
    this.edit(loading(state));
  }

  get rows(): number {
    return this.ask("rows");
  }

  /** The chance, from 0 to 1, that every row is right. Call it sure from 0.9, and a guess below 0.2. */
  get confidence(): number {
    return this.ask("confidence");
  }

  /** The row that the person should look at next. `undefined` once the column can be trusted. */
  get question(): number | undefined {
    // It is a bigint.
    const row = Number(this.ask("question"));
    return row < 0 ? undefined : row;
  }

  /** One of `Standing`: where it stands after the last learning. */
  get standing(): number {
    return this.ask("standing");
  }

  /** Its standing in English, with what would help. */
  get advice(): string {
    return this.with((call, filler) => call.string("filler_advice", filler));
  }

  cell(row: number, column: number): string {
    return this.with((call, filler) =>
      call.string("filler_cell", filler, whole(row, "a row"), whole(column, "a column")),
    );
  }

  /** What was typed, or else what the last learning gives. */
  output(row: number): string | undefined {
    return this.with((call, filler) => call.output("filler_output", filler, whole(row, "a row")));
  }

  outputs(): Outputs {
    return this.with((call, filler) => outputsOf(call, call.make("filler_outputs", filler), this.rows));
  }

  /** The likeliest whole output for a row that begins with `prefix`. It changes nothing. */
  complete(row: number, prefix: string, options: Abortable = {}): string | undefined {
    return this.with((call, filler) => completionOf(call, filler, row, prefix, options));
  }

  /** The shown rule's output first, and then the likeliest others. */
  alternatives(row: number): Alternative[] {
    return this.with((call, filler) => alternativesOf(call, filler, row));
  }

  /** In the order in which they were typed. */
  typedRows(): Uint32Array<ArrayBuffer> {
    return this.#listed("filler_typed_rows");
  }

  /** The untyped rows whose outputs the last learning changed, in order. */
  changedRows(): Uint32Array<ArrayBuffer> {
    return this.#listed("filler_changed_rows");
  }

  #listed(name: string): Uint32Array<ArrayBuffer> {
    return this.with((call, filler) => call.list(name, 1, this.rows, filler) ?? new Uint32Array());
  }

  /** The typed rows that go against the rule, which may be slips. */
  exceptions(): Slip[] {
    const expected = (row: number): string => this.with((call, filler) => call.string("filler_expected", filler, row));
    return Array.from(this.#listed("filler_exceptions"), (row) => ({ row, expected: expected(row) }));
  }

  /** Untyped rows that are worth checking, the most doubtful first. */
  doubts(most = 5): Doubt[] {
    return this.with((call, filler) => doubtsOf(call, "filler_doubts", most, this.rows, filler, 0));
  }

  /** Which part of which of a row's own cells gave each part of its output. `undefined` if it has none. */
  origins(row: number): Origin[] | undefined {
    return this.with((call, filler) => ownOriginsOf(call, filler, row));
  }

  /** A formula for the first row, to fill down. `places` are those of the table and of each other table that it reads. */
  formula(places: readonly Place[], { dates1904, stored }: FormulaOptions = {}): Formula {
    const fields = places.flatMap(({ table, firstCell, kinds }) => [table, firstCell, kinds]);
    const flags = (dates1904 ? 1 : 0) + (stored ? 2 : 0);
    return this.with((call, filler) => {
      const [[address], isArray] = [call.texts(fields, "field of a place"), call.allocate(WORD)];
      const text = call.string("filler_formula", filler, address, places.length, flags, 0, isArray);
      return { text, isArray: call.word(isArray) === 1 };
    });
  }

  /** The program that gives the outputs, with the table's names. It outlives the filler. */
  program(): Program {
    return this.with((call, filler) => Program.of(call, call.make("filler_program", filler)));
  }
}
