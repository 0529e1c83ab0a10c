// The WebAssembly instance.
//
// A trap leaves its memory in an unknown state, so it is dropped, and the next call starts another. Each handle then makes
// itself again there: see `handle.ts`.

import { CALLS } from "./declarations.js";
import { NspsError, Status, invalid, messageOf } from "./error.js";
import { builtinModule, ownFile } from "./node.js";

const COUNTS: Record<string, number> = { ...CALLS, wasm_allocate: 1, wasm_release: 2 };

/** Where `nsps.wasm` is, or its bytes, or the module that they compile to. */
export type WasmSource = URL | string | BufferSource | WebAssembly.Module;

/** Work with a time budget looks at the clock very often. That is the moment to notice an abort. */
class Clock {
  onLook: (() => void) | undefined;

  readonly imports = {
    nsps: {
      now: (): number => {
        this.onLook?.();
        return performance.now();
      },
    },
  };
}

export class Engine {
  isBroken = false;
  #view: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    private readonly instance: WebAssembly.Instance,
    readonly clock: Clock,
  ) {}

  /** Any call may grow the memory, which empties every view of the buffer from before. */
  get buffer(): ArrayBuffer {
    return (this.instance.exports.memory as WebAssembly.Memory).buffer;
  }

  get view(): DataView {
    if (this.#view.buffer.byteLength === 0) {
      this.#view = new DataView(this.buffer);
    }
    return this.#view;
  }

  /** Calls `nsps_<name>`. WebAssembly would silently take a missing value for 0. */
  invoke(name: string, ...values: number[]): number {
    if (values.length !== COUNTS[name]) {
      throw new NspsError(Status.InternalError, `nsps.h has no nsps_${name} that takes ${values.length} values`);
    }
    const exported = this.instance.exports[`nsps_${name}`] as (...values: number[]) => number;
    try {
      return exported(...values);
    } catch (trap) {
      this.isBroken = true;
      const message = `the library ran out of memory or met a fault of its own, and has restarted: ${messageOf(trap)}`;
      throw new NspsError(Status.InternalError, message);
    }
  }
}

let compiling: Promise<WebAssembly.Module> | undefined;
let compiled: WebAssembly.Module | undefined;
let current: Engine | undefined;

async function read(url: URL): Promise<BufferSource> {
  if (url.protocol === "file:" && builtinModule) {
    return builtinModule("node:fs/promises").readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`${url.href} answered ${response.status}`);
  }
  return response.arrayBuffer();
}

/** A relative place is taken from the page, or in Node from the working folder. */
export function absolute(place: URL | string): URL {
  if (place instanceof URL || !builtinModule || /^\w{2,}:/.test(place)) {
    return new URL(place, globalThis.location?.href);
  }
  return builtinModule("node:url").pathToFileURL(place);
}

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) {
    return source;
  }
  const isPlace = typeof source === "string" || source instanceof URL;
  return WebAssembly.compile(isPlace ? await read(absolute(source)) : source);
}

/** Loads the library, once. By default, it is the package's own `nsps.wasm`. */
export async function load(source?: WasmSource): Promise<void> {
  try {
    const beside = (): URL => new URL("./nsps.wasm", import.meta.url);
    compiled = await (compiling ??= compile(source ?? ownFile("nsps.wasm", beside)));
    if (!current || current.isBroken) {
      const clock = new Clock();
      const started = new Engine(await WebAssembly.instantiate(compiled, clock.imports), clock);
      current = current && !current.isBroken ? current : started;
    }
  } catch (cause) {
    compiling = undefined;
    throw new NspsError(Status.IoError, `nsps.wasm could not be loaded: ${messageOf(cause)}`);
  }
}

export function engine(): Engine {
  if (!current || !compiled) {
    throw invalid("the library is not loaded: await load() first");
  }
  if (current.isBroken) {
    const clock = new Clock();
    try {
      current = new Engine(new WebAssembly.Instance(compiled, clock.imports), clock);
    } catch {
      // A page's main thread may not start so large a module at once.
      throw new NspsError(Status.InternalError, "the library must restart after a fault: await load() again");
    }
  }
  return current;
}
