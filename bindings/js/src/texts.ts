// Strings as UTF-8, and back. Nothing is replaced or dropped on the way.

import { NspsError, Status, invalid } from "./error.js";

/** A cell's text. `null` and `undefined` are blank. */
export type Cell = string | null | undefined;

/** Texts end to end. */
export interface Packed {
  bytes: Uint8Array;
  /** Where each ends. */
  ends: Uint32Array;
}

const MOST_BYTES = 2 ** 31;
const BYTES_OF_A_CODE_UNIT = 3;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function decode(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/** `what` names the text at an index, for an error. */
export function pack(count: number, at: (index: number) => Cell, what: (index: number) => string): Packed {
  const ends = new Uint32Array(count);
  let bytes = new Uint8Array(16 * count);
  let end = 0;
  for (let index = 0; index < count; index++) {
    const text: unknown = at(index) ?? "";
    if (typeof text !== "string") {
      throw invalid(`${what(index)} is of type ${typeof text}: pass the text that a person sees`);
    }
    if (!text.isWellFormed()) {
      throw invalid(`${what(index)} has half of a surrogate pair`);
    }
    const needed = end + BYTES_OF_A_CODE_UNIT * text.length;
    if (needed > MOST_BYTES) {
      throw new NspsError(Status.LimitExceeded, `${what(index)} takes the texts past ${MOST_BYTES} bytes`);
    }
    if (needed > bytes.length) {
      const larger = new Uint8Array(Math.min(2 * needed, MOST_BYTES));
      larger.set(bytes);
      bytes = larger;
    }
    end += encoder.encodeInto(text, bytes.subarray(end)).written;
    ends[index] = end;
  }
  return { bytes: bytes.slice(0, end), ends };
}

/** For a place in the UTF-8 of `text`, the same place in the string. */
export function stringIndex(text: string, byte: number): number {
  return decode(encoder.encode(text).subarray(0, byte)).length;
}
