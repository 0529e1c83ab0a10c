// The module that runs in a `FillerWorker`'s thread.

import { load } from "./engine.js";
import { NspsError, Status, invalid, messageOf } from "./error.js";
import { Filler } from "./filler.js";
import { builtinModule } from "./node.js";
import type { Reply, Request, Service } from "./protocol.js";
import { Table } from "./table.js";

let opened: Filler | undefined;
let stop: Int32Array | undefined;

const signal = {
  get aborted(): boolean {
    return stop !== undefined && Atomics.load(stop, 0) !== 0;
  },
};

function filler(): Filler {
  if (!opened) {
    throw invalid("the worker has no table: open one first");
  }
  return opened;
}

/** `using` needs a newer browser than the rest does. */
function disposing<T extends { dispose(): void }, R>(object: T, work: (object: T) => R): R {
  try {
    return work(object);
  } finally {
    object.dispose();
  }
}

/** Every other method is the filler's own. */
const adapted: Partial<Service> = {
  open(data, options) {
    const fresh = disposing(new Table(data), (table) => new Filler(table, options));
    opened?.dispose();
    opened = fresh;
  },
  addTable: (name, data) => disposing(new Table(data), (table) => filler().addTable(name, table)),
  replaceTable: (data, moves) => disposing(new Table(data), (table) => filler().replaceTable(table, moves)),
  complete: (row, prefix) => filler().complete(row, prefix, { signal }),
  program: () => disposing(filler().program(), String),
  learn() {
    const own = filler();
    own.learn({ signal });
    return disposing(own.program(), (program) => ({
      outputs: own.outputs().packed,
      confidence: own.confidence,
      question: own.question,
      standing: own.standing,
      advice: own.advice,
      description: program.describe(),
      needsTable: program.needsTable,
      exceptions: own.exceptions(),
      changedRows: own.changedRows(),
    }));
  },
};

async function answer(request: Request): Promise<Reply> {
  try {
    await load(request.wasm);
    stop = request.stop;
    const owner = request.method in adapted ? adapted : filler();
    const method = Reflect.get(owner, request.method) as (...values: unknown[]) => unknown;
    return { value: method.apply(owner, request.values) };
  } catch (error) {
    const other = error instanceof TypeError ? Status.InvalidArgument : Status.InternalError;
    return { status: error instanceof NspsError ? error.status : other, message: messageOf(error) };
  }
}

const port = (builtinModule?.("node:worker_threads").parentPort ?? self) as unknown as MessagePort;
port.addEventListener("message", ({ data }: MessageEvent<Request>) => {
  void answer(data).then((reply) => port.postMessage(reply));
});
