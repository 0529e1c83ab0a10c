// The page's end of the worker. Replies come in the order of their requests.

import type { Workbook } from "./workbook";
import type { Reply, Service } from "./worker";

/** What a request fails with if it was no longer wanted. */
export class Stopped extends Error {}

/** How a long request is followed and stopped. */
export interface Watch {
  signal?: AbortSignal;
  onProgress?: (share: number) => void;
}

interface Pending extends Watch {
  resolve(value: never): void;
  reject(error: Error): void;
}

const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
const unwanted = typeof SharedArrayBuffer === "undefined" ? undefined : new Int32Array(new SharedArrayBuffer(4));
const pending = new Map<number, Pending>();
let lastId = 0;
let failure: Error | undefined;

worker.onmessage = ({ data }: MessageEvent<Reply>) => {
  const request = pending.get(data.id);
  if ("share" in data) {
    request?.onProgress?.(data.share);
    return;
  }
  pending.delete(data.id);
  if ("value" in data) {
    request?.resolve(data.value as never);
  } else {
    request?.reject(data.isStopped ? new Stopped() : new Error(data.cause));
  }
};

worker.onerror = () => {
  const error = (failure = new Error("the library could not be started; please reload the page"));
  pending.forEach((request) => request.reject(error));
};

function send<T>(book: number | undefined, method: string, values: unknown[], watch: Watch): Promise<T> {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    if (failure || watch.signal?.aborted) {
      throw failure ?? new Stopped();
    }
    pending.set(id, { resolve, reject, ...watch });
    watch.signal?.addEventListener("abort", () => unwanted && pending.has(id) && Atomics.store(unwanted, 0, id));
    worker.postMessage({ id, book, method, values, unwanted });
  });
}

/** A request whose signal comes too late, or without shared memory, runs to its end and is answered. */
export function ask<M extends keyof Service>(
  method: M,
  values: Parameters<Service[M]>,
  watch: Watch = {},
): Promise<Awaited<ReturnType<Service[M]>>> {
  return send(undefined, method, values, watch);
}

export function askBook<M extends keyof Workbook>(
  book: number,
  method: M,
  ...values: Parameters<Workbook[M]>
): Promise<ReturnType<Workbook[M]>> {
  return send(book, method, values, {});
}

/** Runs each piece of work after the one before, and drops one that still waits when another comes. */
export function onlyTheLatest(): (work: () => Promise<void>) => void {
  let waiting: (() => Promise<void>) | undefined;
  let queue = Promise.resolve();
  return (work) => {
    waiting = work;
    queue = queue.then(() => (waiting === work ? work() : undefined)).catch(() => {});
  };
}
