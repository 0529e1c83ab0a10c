// The results that several kinds of handle give.

import { type Call, WORD, whole } from "./call.js";
import { COLUMN, DOUBT, ORIGIN } from "./declarations.js";
import { decode, stringIndex } from "./texts.js";

/** Whatever a batch holds, in a form that is quick to send from a worker. */
export interface PackedOutputs {
  bytes: Uint8Array<ArrayBuffer>;
  offsets: Uint32Array<ArrayBuffer>;
  statuses: Uint32Array<ArrayBuffer>;
}

/** A column of outputs. Each becomes a string only when it is asked for. */
export class Outputs implements Iterable<string | undefined> {
  /** @internal */
  readonly packed: PackedOutputs;

  /** @internal */
  constructor(packed: PackedOutputs) {
    this.packed = packed;
  }

  get length(): number {
    return this.packed.statuses.length;
  }

  /** `undefined` for a row without output. */
  at(row: number): string | undefined {
    const { bytes, offsets, statuses } = this.packed;
    return statuses[row] === 0 ? decode(bytes.subarray(offsets[row], offsets[row + 1])) : undefined;
  }

  *[Symbol.iterator](): Iterator<string | undefined> {
    for (let row = 0; row < this.length; row++) {
      yield this.at(row);
    }
  }
}

/** Copies an `nsps_batch`, and frees it. */
export function outputsOf(call: Call, batch: number, rows: number): Outputs {
  const column = call.allocate(COLUMN.size);
  call.engine.invoke("batch_column", column, call.temporary("batch", batch));
  const statuses = call.engine.invoke("batch_statuses", batch) >>> 0;
  return new Outputs({
    offsets: call.words(call.word(column + COLUMN.offsets), rows + 1).slice(),
    bytes: call.bytes(call.word(column + COLUMN.bytes), call.word(column + COLUMN.bytesLen)).slice(),
    statuses: call.words(statuses, rows).slice(),
  });
}

/** A stretch of an output, and a stretch of a cell that it came from. Each is a start and an end, as `slice` takes them. */
export interface Origin {
  output: [number, number];
  column: number;
  cell: [number, number];
}

export const ORIGIN_WORDS = ORIGIN.size / WORD;
export const USUAL_ORIGINS = 16;

/** From an array of `nsps_origin`. */
export function originsOf(words: Uint32Array, output: string, cell: (column: number) => string): Origin[] {
  const origins: Origin[] = [];
  for (let at = 0; at < words.length; at += ORIGIN_WORDS) {
    const [from = 0, to = 0, column = 0, start = 0, end = 0] = words.subarray(at);
    const text = cell(column);
    origins.push({
      output: [stringIndex(output, from), stringIndex(output, to)],
      column,
      cell: [stringIndex(text, start), stringIndex(text, end)],
    });
  }
  return origins;
}

/** What a filler's column needs. Treat one that a later version adds as needing an answer. */
export const Standing = { Trusted: 0, NeedsAnAnswer: 1, Beyond: 2, OutOfTime: 3, PastABound: 4 } as const;

/** Why a row is doubted. Later versions may add reasons. */
export const Reason = { Disagreement: 0, NoOutput: 1, Unusual: 2 } as const;

/** A row worth checking. */
export interface Doubt {
  row: number;
  /** The chance that its output is wrong. */
  score: number;
  /** One of `Reason`. */
  reason: number;
}

/** Calls a function that ends in `doubts`, `capacity`, `count` and `error`. There are no more doubts than `rows`. */
export function doubtsOf(call: Call, name: string, most: number, rows: number, ...values: number[]): Doubt[] {
  const capacity = whole(Math.min(most, rows), "the number of doubts");
  const [doubts, count] = [call.allocate(DOUBT.size * capacity), call.allocate(WORD)];
  call.attempt(name, ...values, doubts, capacity, count);
  return Array.from({ length: call.word(count) }, (_, index) => {
    const at = doubts + DOUBT.size * index;
    return {
      row: call.word(at + DOUBT.row),
      score: call.double(at + DOUBT.score),
      reason: call.word(at + DOUBT.reason),
    };
  });
}
