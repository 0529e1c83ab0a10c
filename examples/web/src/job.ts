// An opened table with its new columns, as the page shows it.
//
// An edit shows at once. The worker's sheet is told of it and learns again, and the cells that it changes are written here.

import { Stopped, type Watch, ask, askBook, onlyTheLatest } from "./link";
import { type Place, type Table, cellOf, namesOf } from "./table";
import type { Changes, NewColumn, Sources } from "./workbook";

/** In a new column, an empty text says that the row should be blank, and `null` leaves the row to the rule. */
export interface Edit extends Place {
  value: string | null;
}

const MOST_COLUMNS = 16_384;
const keyOf = ({ row, column }: Place): number => row * MOST_COLUMNS + column;
let lastBook = 0;

export class Job {
  columns: NewColumn[] = [];
  selected: Place;
  /** Those of the selected row's value in the active column, once they are known. */
  sources: Sources | undefined;
  /** For each new column, the filled rows that the last correction changed. */
  changed = new Map<number, Set<number>>();
  hasUnsavedWork = false;

  onChange = (): void => {};
  onError: (error: unknown) => void = () => {};

  readonly #book = ++lastBook;
  /** The cells of new columns that are the person's. */
  readonly #typed = new Set<number>();
  /** For a cell, its edits that the worker has not yet taken. What it says of that cell meanwhile is out of date. */
  readonly #untold = new Map<number, number>();
  readonly #askForSources = onlyTheLatest();
  readonly #askForCompletion = onlyTheLatest();
  #learning: Promise<void> | undefined;
  /** It is aborted by whatever outdates the learning that is under way. */
  #outdating = new AbortController();
  #lastNew = 0;

  /** The table's rows come to hold the new columns too. They may have examples in the first of those. */
  private constructor(readonly table: Table) {
    this.selected = { row: table.top, column: table.width };
    table.rows.forEach((cells, row) => cells[table.width] && this.#typed.add(keyOf({ row, column: table.width })));
  }

  static async open(table: Table, name: string, others: Iterable<[string, Table]>, watch: Watch = {}): Promise<Job> {
    const job = new Job(table);
    try {
      await ask("open", [job.#book, table, name], watch);
      for (const [name, other] of others) {
        await job.addTable(name, other, watch);
      }
      job.learn();
      await job.settled();
    } catch (error) {
      job.close();
      throw error;
    }
    return job;
  }

  close(): void {
    this.onChange = this.onError = () => {};
    ask("close", [this.#book]).catch(() => {});
  }

  get isBusy(): boolean {
    return this.#learning !== undefined;
  }

  /** Resolves when all that it has been told has been learned and shown. */
  async settled(): Promise<void> {
    while (this.#learning) {
      await this.#learning;
    }
  }

  get names(): string[] {
    return [...namesOf(this.table), ...this.columns.map(({ name }) => name)];
  }

  /** The selected row's cell in the new column that was selected last. */
  get active(): Place {
    return { row: this.selected.row, column: this.table.width + Math.min(this.#lastNew, this.columns.length - 1) };
  }

  newColumn(column: number): NewColumn | undefined {
    return this.columns[column - this.table.width];
  }

  value(place: Place): string {
    return cellOf(this.table, place);
  }

  isTyped(place: Place): boolean {
    return this.#typed.has(keyOf(place));
  }

  isSuggested(place: Place): boolean {
    return place.column >= this.table.width && !this.isTyped(place) && this.value(place) !== "";
  }

  /** The cells of a column's rows of data. */
  places(column: number): Place[] {
    const { rows, top } = this.table;
    return Array.from({ length: rows.length - top }, (_, offset) => ({ row: top + offset, column }));
  }

  /** It is one step to take back. */
  edit(edits: Edit[]): void {
    const before = edits.map((place) => ({ ...place, value: this.value(place), isTyped: this.isTyped(place) }));
    const count = (by: number): void =>
      edits.map(keyOf).forEach((key) => {
        this.#untold.set(key, (this.#untold.get(key) ?? 0) + by);
      });
    const refused = (error: unknown): void => {
      count(-1);
      before.forEach((cell) => this.#show(cell, cell.value, cell.isTyped));
      this.onError(error);
    };
    count(1);
    edits.forEach((edit) => this.#show(edit, edit.value ?? "", edit.value !== null));
    askBook(this.#book, "edit", edits).then(() => count(-1), refused);
    this.#worked();
  }

  reject(place: Place): void {
    askBook(this.#book, "reject", place).catch(this.onError);
    this.#worked();
  }

  /** Gives a cell that it changed, or the selected one. `undefined` if there was no such step. */
  async step(way: "undo" | "redo"): Promise<Place | undefined> {
    const stepping = askBook(this.#book, way).then((changes) => (changes && this.#write(changes), changes));
    this.learn();
    const changes = await stepping;
    this.hasUnsavedWork ||= changes !== undefined;
    const [row = this.selected.row, column = this.selected.column] = [changes?.rows[0], changes?.columns[0]];
    return changes && { row, column };
  }

  /** The last new column only takes the name if nothing has been typed in it. Gives the column. */
  async addColumn(name: string): Promise<number> {
    await this.settled();
    const last = this.table.width + this.columns.length - 1;
    const column = this.places(last).some((place) => this.isTyped(place)) ? last + 1 : last;
    await askBook(this.#book, "nameColumn", column - this.table.width, name);
    this.learn();
    await this.settled();
    return column;
  }

  async addTable(name: string, table: Table, watch: Watch): Promise<void> {
    await ask("addTable", [this.#book, name, table], watch);
  }

  removeTable(name: string): void {
    askBook(this.#book, "removeTable", name).catch(this.onError);
    this.learn();
  }

  #worked(): void {
    this.hasUnsavedWork = true;
    this.learn();
  }

  #show({ row, column }: Place, value: string, isTyped: boolean): void {
    const cells = this.table.rows[row] ?? [];
    while (cells.length < column) {
      cells.push("");
    }
    cells[column] = value;
    this.#typed[isTyped && column >= this.table.width ? "add" : "delete"](keyOf({ row, column }));
  }

  #write({ rows, columns, typed, ends, text }: Changes): void {
    rows.forEach((row, index) => {
      const place = { row, column: columns[index] ?? 0 };
      if (!this.#untold.get(keyOf(place))) {
        this.#show(place, text.slice(ends[index - 1] ?? 0, ends[index]), typed[index] === 1);
      }
    });
  }

  /** Has the worker learn, as often as it takes for nothing to be outdated. */
  learn(): void {
    this.#outdating.abort();
    this.sources = undefined;
    this.#learning ??= this.#catchUp()
      .catch((error) => this.onError(error))
      .finally(() => {
        this.#learning = undefined;
        this.select(this.selected);
      });
    this.onChange();
  }

  async #catchUp(): Promise<void> {
    while (this.#outdating.signal.aborted) {
      const { signal } = (this.#outdating = new AbortController());
      try {
        const [columns, changes] = await ask("learn", [this.#book], { signal });
        this.#noteChanged(changes);
        this.#write(changes);
        this.columns = columns;
        this.onChange();
      } catch (error) {
        if (!(error instanceof Stopped && signal.aborted)) {
          throw error;
        }
      }
    }
  }

  /** A first fill changes every row, which is no news. */
  #noteChanged({ rows, columns }: Changes): void {
    this.changed = new Map();
    rows.forEach((row, index) => {
      const column = columns[index] ?? 0;
      if (this.isSuggested({ row, column })) {
        this.changed.set(column, (this.changed.get(column) ?? new Set<number>()).add(row));
      }
    });
  }

  select(place: Place): void {
    [this.selected, this.sources] = [place, undefined];
    this.#lastNew = place.column < this.table.width ? this.#lastNew : place.column - this.table.width;
    this.onChange();
    const isCurrent = (): boolean => this.selected === place && !this.isBusy;
    this.#askForSources(async () => {
      const sources = isCurrent() && this.value(this.active) && (await askBook(this.#book, "sources", this.active));
      if (sources && isCurrent()) {
        this.sources = sources;
        this.onChange();
      }
    });
  }

  /** It is not answered if there is no completion, or if the person has typed on. */
  complete(place: Place, prefix: string, offer: (completion: string) => void): void {
    this.#askForCompletion(async () => {
      const completion = await askBook(this.#book, "complete", place, prefix);
      if (completion !== undefined) {
        offer(completion);
      }
    });
  }

  async formula(): Promise<Place & { formula?: string }> {
    await this.settled();
    const cell = await askBook(this.#book, "formula", this.active.column);
    if (!cell) {
      throw new Error("no row is left for a formula to fill");
    }
    return cell;
  }

  /** The file with all that has been typed and learned, and how many of its cells were guarded. */
  async file(): Promise<[Blob, number]> {
    await this.settled();
    const { table, names } = this;
    const rows = table.hasNames ? table.rows.with(table.top - 1, names) : table.rows;
    const examples = this.columns.map((_, place) =>
      this.places(table.width + place).flatMap((cell) => (this.isTyped(cell) ? [this.value(cell)] : [])),
    );
    this.hasUnsavedWork = false;
    return ask("write", [{ ...table, rows }, examples]);
  }
}
