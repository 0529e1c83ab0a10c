import { type Call, whole, withCall } from "./call.js";
import { Handle } from "./handle.js";
import { ORIGIN_WORDS, type Origin, type Outputs, USUAL_ORIGINS, originsOf, outputsOf } from "./results.js";
import { type Table, usable } from "./table.js";
import type { Cell } from "./texts.js";

/** A learned rule. It never changes. */
export class Program extends Handle {
  #text = "";

  private constructor() {
    super("program");
  }

  /** Reads what `toString` gave, in this or any earlier version. */
  static parse(text: string): Program {
    return withCall((call) => Program.of(call, call.make("program_from_text", call.text(text, "a program's text"))));
  }

  /** @internal */
  static of(call: Call, pointer: number): Program {
    const program = new Program();
    program.#text = call.string("program_to_text", program.hold(call, pointer));
    return program;
  }

  /** @internal */
  protected make(call: Call): number {
    return call.make("program_from_text", call.text(this.#text, "a program's text"));
  }

  /** The text form, to save. */
  override toString(): string {
    return this.with(() => this.#text);
  }

  /** One English sentence that says what it does. */
  describe(): string {
    return this.with((call, program) => call.string("program_describe", program));
  }

  /** The number of cells in the rows that it reads. */
  get columns(): number {
    return this.ask("columns");
  }

  /** Whether it reads other rows or tables, and so runs only by `runTable`. */
  get needsTable(): boolean {
    return this.ask("needs_table") === 1;
  }

  /** If not, a table may be run in parts. */
  get readsOtherRows(): boolean {
    return this.ask("reads_other_rows") === 1;
  }

  reads(column: number): boolean {
    return this.ask("reads", whole(column, "a column")) === 1;
  }

  /** The name of a column, or at `columns` that of the output. It is empty if there is none. */
  name(column: number): string {
    return this.with((call, program) => call.view("program_name", program, whole(column, "a column")));
  }

  /** The same program, with a name for each column and one for its output. */
  withNames(names: readonly string[], output = ""): Program {
    return this.with((call, program) => {
      const named = [...call.texts(names, "name"), call.text(output, "the output's name")];
      return Program.of(call, call.make("program_with_names", program, ...named));
    });
  }

  /** `undefined` for a row that it cannot handle. */
  run(cells: readonly Cell[]): string | undefined {
    return this.with((call, program) => call.output("program_run", program, ...call.texts(cells, "cell")));
  }

  /** Runs on every row. Columns and `others` are found by their names. */
  runTable(table: Table, others: Record<string, Table> = {}): Outputs {
    return this.with((call, program) => {
      const own = usable(table).pointer(call);
      const [names, count] = call.texts(Object.keys(others), "table name");
      const tables = call.array(Uint32Array.from(Object.values(others), (other) => usable(other).pointer(call)));
      return outputsOf(call, call.make("program_run_table", program, own, names, tables, count, 0), table.rows);
    });
  }

  /** Which part of which cell gave each part of a row's output. `undefined` if it has none. */
  origins(cells: readonly Cell[]): Origin[] | undefined {
    const words = this.with((call, program) =>
      call.list("program_origins", ORIGIN_WORDS, USUAL_ORIGINS, program, ...call.texts(cells, "cell")),
    );
    return words && originsOf(words, this.run(cells) ?? "", (column) => cells[column] ?? "");
  }

  /** The first column in which a row is unlike all that a filler's program was learned on. */
  unfamiliarColumn(cells: readonly Cell[]): number | undefined {
    return this.with((call, program) => {
      const place = call.array(new BigInt64Array(1));
      call.attempt("program_unfamiliar_column", program, ...call.texts(cells, "cell"), place);
      const column = call.word(place) | 0;
      return column < 0 ? undefined : column;
    });
  }
}
