// A worker's thread, in a browser or in Node, and the queue of requests for it.
//
// Requests are sent one at a time, so those that still wait can be dropped. One that is running is stopped where memory can
// be shared with the thread. Elsewhere it runs to its end, and its reply is ignored.

import { NspsError, Status, invalid, messageOf } from "./error.js";
import { builtinModule, ownFile } from "./node.js";
import type { Reply, Request, Service } from "./protocol.js";

interface Port {
  postMessage(request: Request): void;
  terminate(): unknown;
  /** In Node, whether the thread keeps the process alive. */
  ref?(): void;
  unref?(): void;
}

function start(place: URL | undefined, onReply: (reply: Reply) => void, onFailure: (cause: string) => void): Port {
  const threads = typeof Worker === "undefined" ? builtinModule?.("node:worker_threads") : undefined;
  if (threads) {
    // Only Node comes here, so bundlers must not copy the file.
    const file = "worker.js";
    const beside = (): URL => new URL(/* webpackIgnore: true */ file, import.meta.url);
    const worker = new threads.Worker(place ?? ownFile(file, beside), { execArgv: [] });
    return worker.on("message", onReply).on("error", (error) => onFailure(messageOf(error)));
  }
  // Bundlers know the second form.
  const worker = place
    ? new Worker(place, { type: "module" })
    : new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
  worker.onerror = (event) => onFailure(event.message || "its module could not be loaded");
  return worker;
}

interface Pending {
  method: keyof Service;
  values: unknown[];
  resolve(value: unknown): void;
  reject(error: NspsError): void;
}

export class Thread {
  readonly #port: Port;
  readonly #wasm: string | undefined;
  readonly #stop = typeof SharedArrayBuffer === "undefined" ? undefined : new Int32Array(new SharedArrayBuffer(4));
  #waiting: Pending[] = [];
  #running: Pending | undefined;
  /** Why it takes no more requests. */
  #end: NspsError | undefined;

  constructor(wasm: string | undefined, worker: URL | undefined) {
    this.#wasm = wasm;
    this.#port = start(
      worker,
      (reply) => this.#settle(reply),
      (cause) => this.end(new NspsError(Status.InternalError, `the worker failed: ${cause}`)),
    );
    this.#port.unref?.();
  }

  request<M extends keyof Service>(method: M, ...values: Parameters<Service[M]>): Promise<ReturnType<Service[M]>> {
    if (this.#end) {
      return Promise.reject(this.#end);
    }
    return new Promise((resolve, reject) => {
      this.#waiting.push({ method, values, resolve, reject });
      this.#send();
    });
  }

  /** Rejects the unanswered requests of these methods, which must change nothing that later ones need. */
  supersede(...methods: (keyof Service)[]): void {
    const isOld = (pending: Pending): boolean => methods.includes(pending.method);
    const old = this.#waiting.filter(isOld);
    this.#waiting = this.#waiting.filter((pending) => !isOld(pending));
    if (this.#running && isOld(this.#running)) {
      old.push(this.#running);
      this.#setStop(1);
    }
    old.forEach((pending) => pending.reject(new NspsError(Status.Cancelled, "a newer request superseded this one")));
  }

  end(error: NspsError): void {
    this.#end ??= error;
    this.#port.terminate();
    [this.#running, ...this.#waiting.splice(0)].forEach((pending) => pending?.reject(error));
  }

  #setStop(value: number): void {
    if (this.#stop) {
      Atomics.store(this.#stop, 0, value);
    }
  }

  #send(): void {
    while (!this.#running) {
      const next = this.#waiting.shift();
      if (!next) {
        this.#port.unref?.();
        return;
      }
      try {
        this.#setStop(0);
        this.#port.postMessage({ method: next.method, values: next.values, wasm: this.#wasm, stop: this.#stop });
        this.#port.ref?.();
        this.#running = next;
      } catch (error) {
        next.reject(invalid(`an argument is not plain data: ${messageOf(error)}`));
      }
    }
  }

  #settle(reply: Reply): void {
    if ("value" in reply) {
      this.#running?.resolve(reply.value);
    } else {
      this.#running?.reject(new NspsError(reply.status, reply.message));
    }
    this.#running = undefined;
    this.#send();
  }
}
