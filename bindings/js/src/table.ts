import { type Call, isArray, packList, withCall } from "./call.js";
import { invalid } from "./error.js";
import { Handle } from "./handle.js";
import { type Cell, type Packed, pack } from "./texts.js";

/** Rows of text, each with a cell for every name. An empty name is none. */
export interface TableData {
  names: readonly string[];
  rows: readonly (readonly Cell[])[];
}

/** A copy of some rows. It never changes. */
export class Table extends Handle {
  readonly rows: number;
  readonly columns: number;
  readonly #names: Packed;
  readonly #cells: Packed;

  constructor(data: TableData) {
    super("table");
    if (!isArray(data?.rows)) {
      throw invalid("a table is { names, rows }, which are arrays");
    }
    const { names, rows } = data;
    this.#names = packList(names, "name");
    const width = names.length;
    const odd = rows.findIndex((row) => !isArray(row) || row.length !== width);
    if (odd >= 0) {
      throw invalid(`row ${odd + 1} must be an array of ${width} cells, one for each name`);
    }
    this.#cells = pack(
      rows.length * width,
      (index) => rows[Math.floor(index / width)]?.[index % width],
      (index) => `cell ${(index % width) + 1} of row ${Math.floor(index / width) + 1}`,
    );
    [this.rows, this.columns] = [rows.length, width];
    withCall((call) => this.pointer(call));
  }

  /** @internal */
  protected make(call: Call): number {
    return call.make("table_new", call.packed(this.#names), this.columns, call.packed(this.#cells), this.rows);
  }

  /**
   * For a filler that makes itself again, which may be long after the table was disposed.
   * @internal
   */
  lent(call: Call): number {
    return this.isDisposed ? call.temporary("table", this.make(call)) : this.pointer(call);
  }
}

/** Throws unless it is a table that has not been disposed. */
export function usable(table: Table): Table {
  if (!(table instanceof Table)) {
    throw invalid("a table must be made by new Table({ names, rows })");
  }
  withCall((call) => table.pointer(call));
  return table;
}
