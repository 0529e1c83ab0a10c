// The tables that are open, and how they are opened, added and removed.

import { byId, causeOf, notify, showTabs } from "./dom";
import { FillGrid, plainGrid } from "./grid";
import { askForTable } from "./importing";
import { Job } from "./job";
import type { Watch } from "./link";
import { drawPanel } from "./panel";
import { SAMPLES } from "./samples";
import type { Table } from "./table";
import { OWN_GRID } from "./workbook";

export const showError = (error: unknown): void => notify(causeOf(error), true);

export class Desk {
  /** There is none until the library has loaded. */
  grid: FillGrid | undefined;
  fileName = "table";
  /** The person's own stay when another table is opened, and a sample's go with it. */
  #ownTables = new Map<string, Table>();
  #sampleTables = new Map<string, Table>();
  #shownTable: string | undefined;
  #isSample = true;
  /** Tables are opened and added one after the other, in the order in which they were asked for. */
  #turn: Promise<void> = Promise.resolve();
  readonly #showInOtherGrid = plainGrid(byId("other-grid"));

  get hasUnsavedWork(): boolean {
    return this.grid?.job.hasUnsavedWork ?? false;
  }

  get #others(): Map<string, Table> {
    return new Map([...this.#sampleTables, ...this.#ownTables]);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => {});
    return done;
  }

  openSample(name: string): void {
    const sample = SAMPLES[name]?.();
    const isFree = this.#isSample && !this.hasUnsavedWork;
    if (sample && (isFree || confirm("The sample takes the place of this table, and of what you typed. Go on?"))) {
      this.#inTurn(async () => {
        await this.#open(sample.table, sample.target, new Map(sample.others), {}, name);
        this.fileName = name.toLowerCase();
        notify(sample.hint);
        this.grid?.goTo({ row: sample.table.top + sample.examples, column: sample.table.width });
      }).catch(showError);
    }
  }

  openTable(cells?: string): void {
    const mayGoOn = (): boolean => !this.hasUnsavedWork || confirm("What you typed has not been downloaded. Go on?");
    const take = async (table: Table, name: string | undefined, watch: Watch): Promise<void> => {
      await this.#inTurn(() => this.#open(table, "Result", new Map(), watch));
      this.fileName = name ?? "table";
    };
    askForTable("Open a table", take, { cells, mayGoOn });
  }

  async #open(table: Table, target: string, tables: Map<string, Table>, watch: Watch, sample?: string): Promise<void> {
    const job = await Job.open(table, target, new Map([...tables, ...this.#ownTables]), watch);
    if (watch.signal?.aborted) {
      job.close();
      watch.signal.throwIfAborted();
    }
    [this.#sampleTables, this.#isSample] = [tables, sample !== undefined];
    this.grid?.job.close();
    this.grid?.show(job);
    const grid = (this.grid ??= new FillGrid(byId("grid"), job));
    job.onError = showError;
    job.onChange = () => {
      grid.draw();
      drawPanel(job, this.#others);
    };
    job.select(job.selected);
    showTabs("samples", Object.keys(SAMPLES), sample, (chosen) => this.openSample(chosen));
    this.#showOther();
  }

  addTable(): void {
    askForTable("Add a table to look things up in", (table, fileName, watch) =>
      this.#inTurn(async () => {
        const [job, name] = [this.grid?.job, this.#freeName(fileName ?? "Table")];
        await job?.addTable(name, table, watch);
        if (watch.signal.aborted) {
          job?.removeTable(name);
          watch.signal.throwIfAborted();
        }
        this.#ownTables.set(name, table);
        job?.learn();
        this.#showOther(name);
      }),
    );
  }

  #freeName(wanted: string): string {
    let name = wanted;
    for (let number = 2; name === OWN_GRID || this.#others.has(name); number++) {
      name = `${wanted} ${number}`;
    }
    return name;
  }

  /** The other table that is shown. */
  removeTable(): void {
    const name = this.#shownTable ?? "";
    this.#ownTables.delete(name);
    this.#sampleTables.delete(name);
    this.grid?.job.removeTable(name);
    this.#showOther();
    notify(`Removed ${name}.`);
  }

  #showOther(name = Array.from(this.#others.keys()).at(-1)): void {
    const table = this.#others.get(name ?? "");
    this.#shownTable = name;
    byId("others").hidden = !table;
    showTabs("other-names", [...this.#others.keys()], name, (chosen) => this.#showOther(chosen));
    if (table) {
      this.#showInOtherGrid(table);
    }
  }
}
