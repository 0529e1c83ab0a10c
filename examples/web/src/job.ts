// The column that is being filled: the tables, what the person told it, and what was learned from that.
//
// An edit shows at once. The worker is told of it and learns again, which supersedes any learning that is under way.

import { FillerWorker, type Learned, NspsError, type Origin, type Place, Status } from "nsps";

import { type Sheet, kindsOf } from "./csv";

function isSuperseded(error: unknown): boolean {
  return error instanceof NspsError && error.status === Status.Cancelled;
}

/** A row, and what was typed there before an edit. */
type Earlier = [row: number, typed: string | undefined];

export class Job {
  table: Sheet = { names: [], rows: [] };
  others = new Map<string, Sheet>();
  target = "";
  typed = new Map<number, string>();
  learned: Learned | undefined;
  /** The rows that the last correction changed. */
  changed = new Uint32Array();
  isBusy = false;
  selected = 0;
  /** Those of the selected row. */
  origins: Origin[] = [];

  onChange = (): void => {};
  onError: (error: unknown) => void = () => {};

  readonly #worker = new FillerWorker();
  #history: Earlier[] = [];
  #isOpening = false;

  /** If the library refuses the table, the one from before stays. */
  async open(table: Sheet, target: string, others: Iterable<[string, Sheet]>): Promise<void> {
    this.#isOpening = true;
    try {
      await this.#worker.open(table);
      await this.#worker.setName(target);
      Object.assign(this, { table, target, others: new Map(), typed: new Map(), learned: undefined, selected: 0 });
      [this.changed, this.origins, this.#history] = [new Uint32Array(), [], []];
      for (const [name, other] of others) {
        await this.#take(name, other);
      }
    } finally {
      this.#isOpening = false;
      this.#learn();
    }
  }

  async addTable(name: string, table: Sheet): Promise<void> {
    await this.#take(name, table);
    this.#learn();
  }

  async #take(name: string, other: Sheet): Promise<void> {
    await this.#worker.addTable(name, other);
    this.others.set(name, other);
  }

  output(row: number): string | undefined {
    return this.typed.get(row) ?? this.learned?.outputs.at(row);
  }

  /** The table with the column as it stands. */
  filled(): Sheet {
    const rows = this.table.rows.map((cells, row) => [...cells, this.output(row) ?? ""]);
    return { names: [...this.table.names, this.target], rows };
  }

  type(row: number, text: string): void {
    if (this.typed.get(row) !== text) {
      this.#edit(row, text, () => this.#worker.setOutput(row, text));
    }
  }

  /** Takes back what was typed in a row, or else says that its suggestion is wrong. */
  reject(row: number): void {
    const shown = this.output(row);
    if (shown !== undefined) {
      this.#edit(row, undefined, () =>
        this.typed.has(row) ? this.#worker.clearOutput(row) : this.#worker.reject(row, shown),
      );
    }
  }

  get canUndo(): boolean {
    return this.#history.length > 0;
  }

  /** Returns the row whose edit was undone. */
  undo(): number | undefined {
    const [row, text] = this.#history.pop() ?? [];
    if (row !== undefined) {
      const told = text === undefined ? this.#worker.clearOutput(row) : this.#worker.setOutput(row, text);
      told.catch(this.onError);
      this.#setTyped(row, text);
    }
    return row;
  }

  #edit(row: number, text: string | undefined, tell: () => Promise<void>): void {
    if (this.#isOpening) {
      return;
    }
    const earlier: Earlier = [row, this.typed.get(row)];
    this.#history.push(earlier);
    tell().catch((error) => {
      this.#history = this.#history.filter((other) => other !== earlier);
      this.#setTyped(...earlier);
      this.onError(error);
    });
    this.#setTyped(row, text);
  }

  #setTyped(row: number, text: string | undefined): void {
    if (text === undefined) {
      this.typed.delete(row);
    } else {
      this.typed.set(row, text);
    }
    this.#learn();
  }

  #learn(): void {
    this.isBusy = true;
    this.onChange();
    const show = (learned: Learned): void => {
      // The first fill changes every row, which is no news.
      const wasFilled = (this.learned?.confidence ?? 0) > 0;
      this.changed = wasFilled ? learned.changedRows : new Uint32Array();
      [this.learned, this.isBusy] = [learned, false];
      this.select(this.selected);
    };
    this.#worker.learn().then(show, (error) => {
      if (!isSuperseded(error)) {
        this.isBusy = false;
        this.onChange();
        this.onError(error);
      }
    });
  }

  select(row: number): void {
    [this.selected, this.origins] = [row, []];
    this.onChange();
    const learned = this.learned;
    const show = (origins: Origin[] = []): void => {
      if (this.selected === row && this.learned === learned) {
        this.origins = origins;
        this.onChange();
      }
    };
    if (!this.isBusy) {
      this.#worker.origins(row).then(show, this.onError);
    }
  }

  /** `undefined` if there is none, or if the person has typed on. */
  complete(row: number, prefix: string): Promise<string | undefined> {
    return this.#worker.complete(row, prefix).catch(() => undefined);
  }

  /** For tables whose names are in row 1, from column A, on sheets that are named as they are here. */
  async formula(): Promise<string> {
    const places: Place[] = [{ firstCell: "A2", kinds: kindsOf(this.table) }];
    for (const [table, sheet] of this.others) {
      places.push({ table, firstCell: `'${table.replaceAll("'", "''")}'!A2`, kinds: kindsOf(sheet) });
    }
    return (await this.#worker.formula(places)).text;
  }
}
