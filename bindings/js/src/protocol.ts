// What a page and its worker say to each other. The page sends one request at a time, and each gets one reply.

import type { Filler, Slip } from "./filler.js";
import type { Options } from "./options.js";
import type { Outputs, PackedOutputs } from "./results.js";
import type { TableData } from "./table.js";

/** All that a grid shows after one learning. */
export interface Learned {
  outputs: Outputs;
  confidence: number;
  question: number | undefined;
  /** One of `Standing`, and the same in English with what would help. */
  standing: number;
  advice: string;
  /** What the rule does, in one English sentence. */
  description: string;
  /** Whether it reads other rows or tables. */
  needsTable: boolean;
  exceptions: Slip[];
  changedRows: Uint32Array<ArrayBuffer>;
}

type Edit = "setOutput" | "reject" | "clearOutput" | "chooseColumns" | "setName" | "allowContext" | "load";
type Look = "alternatives" | "doubts" | "origins" | "formula" | "save";

/** The filler's calls, with plain data in the place of handles. */
export interface Service extends Pick<Filler, Edit | Look> {
  open(table: TableData, options: Options): void;
  addTable(name: string, table: TableData): void;
  replaceTable(table: TableData, moves?: readonly (number | null)[]): void;
  learn(): Omit<Learned, "outputs"> & { outputs: PackedOutputs };
  complete(row: number, prefix: string): string | undefined;
  program(): string;
}

export interface Request {
  method: keyof Service;
  values: unknown[];
  /** Where the library is, unless it is beside the worker's module. */
  wasm: string | undefined;
  /** Where memory can be shared: a word that the page sets to stop this request. */
  stop: Int32Array | undefined;
}

export type Reply = { value: unknown } | { status: number; message: string };
