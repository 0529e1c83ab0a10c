import { DISPOSE } from "./dispose.js";
import { absolute } from "./engine.js";
import { NspsError, Status } from "./error.js";
import type { Alternative, Formula, FormulaOptions, Place } from "./filler.js";
import type { Options } from "./options.js";
import type { Learned } from "./protocol.js";
import { type Doubt, type Origin, Outputs } from "./results.js";
import type { TableData } from "./table.js";
import { Thread } from "./thread.js";

/**
 * A `Filler` in a thread of its own, which keeps a page responsive. Its calls are those of `Filler`, and are carried out in
 * order, so an edit need not be awaited before learning. A request that a newer one supersedes is rejected with
 * `Status.Cancelled`. Edits are never superseded.
 */
export class FillerWorker {
  readonly #thread: Thread;

  /**
   * `wasm` is where `nsps.wasm` is, and `worker` where `nsps/worker.js` is served, if they are not beside this module. A bundler
   * that does not follow workers, such as esbuild, needs both.
   */
  constructor(wasm?: URL | string, { worker }: { worker?: URL | string } = {}) {
    this.#thread = new Thread(wasm && absolute(wasm).href, worker ? absolute(worker) : undefined);
  }

  /** Starts a new column for a table. It supersedes `learn` and `complete`. */
  open(table: TableData, options: Options = {}): Promise<void> {
    this.#thread.supersede("learn", "complete");
    return this.#thread.request("open", table, options);
  }

  /** It supersedes `learn` and `complete`. */
  async learn(): Promise<Learned> {
    this.#thread.supersede("learn", "complete");
    const learned = await this.#thread.request("learn");
    return { ...learned, outputs: new Outputs(learned.outputs) };
  }

  /** It supersedes `complete`. */
  complete(row: number, prefix: string): Promise<string | undefined> {
    this.#thread.supersede("complete");
    return this.#thread.request("complete", row, prefix);
  }

  addTable(name: string, table: TableData): Promise<void> {
    return this.#thread.request("addTable", name, table);
  }

  replaceTable(table: TableData, moves?: readonly (number | null)[]): Promise<void> {
    return this.#thread.request("replaceTable", table, moves);
  }

  setOutput(row: number, output: string): Promise<void> {
    return this.#thread.request("setOutput", row, output);
  }

  reject(row: number, output: string): Promise<void> {
    return this.#thread.request("reject", row, output);
  }

  clearOutput(row: number): Promise<void> {
    return this.#thread.request("clearOutput", row);
  }

  chooseColumns(columns: readonly number[]): Promise<void> {
    return this.#thread.request("chooseColumns", columns);
  }

  setName(name: string): Promise<void> {
    return this.#thread.request("setName", name);
  }

  allowContext(isAllowed: boolean): Promise<void> {
    return this.#thread.request("allowContext", isAllowed);
  }

  alternatives(row: number): Promise<Alternative[]> {
    return this.#thread.request("alternatives", row);
  }

  doubts(most?: number): Promise<Doubt[]> {
    return this.#thread.request("doubts", most);
  }

  origins(row: number): Promise<Origin[] | undefined> {
    return this.#thread.request("origins", row);
  }

  formula(places: readonly Place[], options?: FormulaOptions): Promise<Formula> {
    return this.#thread.request("formula", places, options);
  }

  /** The program's text, for `Program.parse`. */
  program(): Promise<string> {
    return this.#thread.request("program");
  }

  save(): Promise<string> {
    return this.#thread.request("save");
  }

  load(state: string): Promise<void> {
    return this.#thread.request("load", state);
  }

  /** Ends the thread. Unanswered and later requests are rejected. */
  dispose(): void {
    this.#thread.end(new NspsError(Status.Cancelled, "the worker has been disposed"));
  }

  [DISPOSE](): void {
    this.dispose();
  }
}
