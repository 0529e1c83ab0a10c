// The worker: all reading, learning and writing happens here, so that typing never waits. It answers requests in order.

import { NspsError, Status, load } from "nsps";

import { type Layout, read, write } from "./files";
import type { Table } from "./table";
import { type Watcher, Workbook } from "./workbook";

export interface Request {
  id: number;
  /** The workbook whose method it is. Without one, the method is the service's. */
  book?: number;
  method: string;
  values: unknown[];
  /** Holds the id of the latest request that is no longer wanted. It needs a page that may share memory. */
  unwanted?: Int32Array;
}

export type Reply = { id: number } & ({ value: unknown } | { share: number } | { cause: string; isStopped: boolean });
export type Service = typeof service;

const books = new Map<number, Workbook>();
let current: Request | undefined;

const reply = (message: Reply): void => self.postMessage(message);
const signal = {
  get aborted(): boolean {
    return current?.unwanted !== undefined && Atomics.load(current.unwanted, 0) === current.id;
  },
};

const watcher: Watcher = (share) => {
  if (signal.aborted) {
    throw new NspsError(Status.Cancelled, "it was cancelled");
  }
  reply({ id: current?.id ?? 0, share });
};

function bookOf(book: number): Workbook {
  const found = books.get(book);
  if (!found) {
    throw new NspsError(Status.Cancelled, "the table has been closed");
  }
  return found;
}

const service = {
  preview: (source: File | string, chosen: Layout) => read(source, chosen),
  read: (source: File | string, chosen: Layout) => read(source, chosen, watcher),
  write,
  open(book: number, table: Table, name: string): void {
    books.set(book, new Workbook());
    bookOf(book).open(table, name, watcher);
  },
  close(book: number): void {
    books.get(book)?.close();
    books.delete(book);
  },
  addTable: (book: number, name: string, table: Table) => bookOf(book).addTable(name, table, watcher),
  learn: (book: number) => bookOf(book).learn({ signal }),
};

async function answer(request: Request): Promise<void> {
  const { id, book, method, values } = (current = request);
  try {
    await load();
    const owner = book === undefined ? service : bookOf(book);
    const work = Reflect.get(owner, method) as (...values: unknown[]) => unknown;
    reply({ id, value: await work.apply(owner, values) });
  } catch (error) {
    const isStopped = error instanceof NspsError && error.status === Status.Cancelled;
    reply({ id, cause: error instanceof Error ? error.message : String(error), isStopped });
  }
}

let queue = Promise.resolve();
self.addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(() => answer(data));
});
