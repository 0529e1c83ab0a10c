/// <reference lib="esnext.disposable" preserve="true" />

import { withCall } from "./call.js";

export type { Abortable } from "./call.js";
export { type WasmSource, load } from "./engine.js";
export { NspsError, Status } from "./error.js";
export { FillerWorker } from "./filler-worker.js";
export { type Alternative, Filler, type Formula, type FormulaOptions, type Place, type Slip } from "./filler.js";
export type { Options } from "./options.js";
export { Program } from "./program.js";
export type { Learned } from "./protocol.js";
export { type Doubt, type Origin, type Outputs, Reason, Standing } from "./results.js";
export type { Area, Finding, Mark, Note, Report, SheetCell } from "./sheet-data.js";
export { Author, CellKind, MarkKind, NoteKind } from "./sheet-data.js";
export { Sheet, type SheetFormulaOptions, type SheetOptions, guardCells } from "./sheet.js";
export { type Ranking, Strategy, Synthesizer, type SynthesizerOptions } from "./synthesizer.js";
export { Table, type TableData } from "./table.js";
export type { Cell } from "./texts.js";

/** The library's version, such as "0.1.0". */
export function version(): string {
  return withCall((call) => call.terminated(call.engine.invoke("version")));
}
