// The arguments and results of the C ABI, as they lie in WebAssembly's memory.
//
// Pointers and sizes are one word of four bytes. A struct is passed by its address, and is returned through an address
// that comes first.

import { STR } from "./declarations.js";
import { type Engine, engine } from "./engine.js";
import { NspsError, Status, invalid } from "./error.js";
import { type Cell, type Packed, decode, pack } from "./texts.js";

export const WORD = 4;
const LARGEST_WORD = 2 ** 32 - 1;

/** An `AbortSignal`, or the like. It is read before the work, and whenever that looks at the clock. */
export interface Abortable {
  signal?: { readonly aborted: boolean };
}

/** WebAssembly would silently make a whole number of anything. */
export function whole(value: number, what: string): number {
  if (!Number.isInteger(value) || value < 0 || value > LARGEST_WORD) {
    throw invalid(`${what} must be a whole number from 0 to ${LARGEST_WORD}, and is ${String(value)}`);
  }
  return value;
}

/** Runs `work`, and then frees all that it allocated. */
export function withCall<T>(work: (call: Call) => T): T {
  const call = new Call(engine());
  try {
    return work(call);
  } finally {
    call.finish();
  }
}

export class Call {
  readonly #cleanUps: (() => void)[] = [];

  constructor(readonly engine: Engine) {}

  finish(): void {
    for (const cleanUp of this.engine.isBroken ? [] : this.#cleanUps) {
      cleanUp();
    }
  }

  /** Frees a handle of this kind when the call ends. */
  temporary(kind: string, handle: number): number {
    this.#cleanUps.push(() => this.engine.invoke(`${kind}_free`, handle));
    return handle;
  }

  allocate(size: number): number {
    const address = size > LARGEST_WORD ? 0 : this.engine.invoke("wasm_allocate", size) >>> 0;
    if (address === 0) {
      throw new NspsError(Status.LimitExceeded, `WebAssembly has no room for ${size} more bytes`);
    }
    this.#cleanUps.push(() => this.engine.invoke("wasm_release", address, size));
    return address;
  }

  bytes(address: number, count: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.engine.buffer, address, count);
  }

  words(address: number, count: number): Uint32Array<ArrayBuffer> {
    return new Uint32Array(this.engine.buffer, address, count);
  }

  word(address: number): number {
    return this.engine.view.getUint32(address, true);
  }

  double(address: number): number {
    return this.engine.view.getFloat64(address, true);
  }

  /** A copy in the library's memory. */
  array(values: Uint8Array | Uint32Array | BigInt64Array): number {
    const address = this.allocate(values.byteLength);
    this.bytes(address, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return address;
  }

  /** An array of `nsps_str`. */
  packed({ bytes, ends }: Packed): number {
    const [first, address] = [this.array(bytes), this.allocate(2 * WORD * ends.length)];
    const strs = this.words(address, 2 * ends.length);
    let start = 0;
    ends.forEach((end, index) => {
      strs[2 * index] = first + start;
      strs[2 * index + 1] = end - start;
      start = end;
    });
    return address;
  }

  /** An array of `nsps_str`, and its length. */
  texts(texts: readonly Cell[], what: string): [number, number] {
    return [this.packed(packList(texts, what)), texts.length];
  }

  /** One `nsps_str`. */
  text(text: string, what: string): number {
    if (typeof text !== "string") {
      throw invalid(`${what} must be a string`);
    }
    const [at, named] = [() => text, () => what];
    return this.packed(pack(1, at, named));
  }

  /** An `nsps_cancel` that follows the signal, or NULL. */
  cancel({ signal }: Abortable): number {
    if (!signal) {
      return 0;
    }
    const cancel = this.temporary("cancel", this.engine.invoke("cancel_new"));
    const look = (): void => void (signal.aborted && this.engine.invoke("cancel_request", cancel));
    look();
    this.engine.clock.onLook = look;
    this.#cleanUps.push(() => (this.engine.clock.onLook = undefined));
    return cancel;
  }

  /** A text that ends in NUL. */
  terminated(address: number): string {
    const rest = new Uint8Array(this.engine.buffer, address >>> 0);
    return decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** Calls a function that returns an `nsps_str`. */
  view(name: string, ...values: number[]): string {
    const str = this.allocate(STR.size);
    this.engine.invoke(name, str, ...values);
    return this.str(str);
  }

  /** The text of an `nsps_str`. */
  str(address: number): string {
    const length = this.word(address + STR.len);
    return length === 0 ? "" : decode(this.bytes(this.word(address + STR.ptr), length));
  }

  /** Calls a function that ends in `error`. It is false for a row without output, and throws on any other failure. */
  attempt(name: string, ...values: number[]): boolean {
    const place = this.allocate(WORD);
    const status = this.engine.invoke(name, ...values, place);
    const error = this.temporary("error", this.word(place));
    if (status === 0 || status === Status.NoOutput) {
      return status === 0;
    }
    const example = this.engine.invoke("error_example", error);
    const message = this.terminated(this.engine.invoke("error_message", error));
    throw new NspsError(status, message, example < 0 ? undefined : example);
  }

  /** Calls a function that ends in `out` and `error`. It gives the handle, or NULL for a row without output. */
  make(name: string, ...values: number[]): number {
    const out = this.allocate(WORD);
    this.attempt(name, ...values, out);
    return this.word(out);
  }

  /** The same, for an `nsps_string`. */
  output(name: string, ...values: number[]): string | undefined {
    const string = this.temporary("string", this.make(name, ...values));
    return string === 0 ? undefined : this.view("string_view", string);
  }

  /** The same, where there always is one. */
  string(name: string, ...values: number[]): string {
    return this.output(name, ...values) ?? "";
  }

  /**
   * Calls a function that ends in `items`, `capacity`, `total` and `error`, whose items have `width` words. It is called
   * again if there are more than `expected`.
   */
  list(name: string, width: number, expected: number, ...values: number[]): Uint32Array<ArrayBuffer> | undefined {
    const [items, place] = [this.allocate(WORD * width * expected), this.allocate(WORD)];
    if (!this.attempt(name, ...values, items, expected, place)) {
      return undefined;
    }
    const total = this.word(place);
    return total > expected ? this.list(name, width, total, ...values) : this.words(items, width * total).slice();
  }
}

/** Unlike `Array.isArray`, it leaves the type alone. */
export function isArray(value: unknown): boolean {
  return Array.isArray(value);
}

/** `what` is the name of one of them. */
export function packList(texts: readonly Cell[], what: string): Packed {
  if (!isArray(texts)) {
    throw invalid(`the ${what}s must be an array`);
  }
  const at = (index: number): Cell => texts[index];
  return pack(texts.length, at, (index) => `${what} ${index + 1}`);
}
