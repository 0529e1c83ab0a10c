// What the library holds for an object. It is freed by `using` or `dispose`, or else some time after the object is gone.

import { type Call, withCall } from "./call.js";
import { DISPOSE } from "./dispose.js";
import type { Engine } from "./engine.js";
import { invalid } from "./error.js";

interface Held {
  engine: Engine;
  kind: string;
  pointer: number;
}

function free({ engine, kind, pointer }: Held): void {
  if (!engine.isBroken) {
    engine.invoke(`${kind}_free`, pointer);
  }
}

const finalizers = new FinalizationRegistry(free);

export abstract class Handle {
  readonly #kind: string;
  #held: Held | undefined;
  #isDisposed = false;

  /** @internal */
  constructor(kind: string) {
    this.#kind = kind;
  }

  /**
   * Makes the library's handle from what the object keeps: at first, and again after a trap.
   * @internal
   */
  protected abstract make(call: Call): number;

  /** @internal */
  protected get isDisposed(): boolean {
    return this.#isDisposed;
  }

  /** @internal */
  protected hold(call: Call, pointer: number): number {
    finalizers.unregister(this);
    this.#held = { engine: call.engine, kind: this.#kind, pointer };
    finalizers.register(this, this.#held, this);
    return pointer;
  }

  /** @internal */
  pointer(call: Call): number {
    if (this.#isDisposed) {
      throw invalid(`the ${this.#kind} has been disposed`);
    }
    return this.#held?.engine === call.engine ? this.#held.pointer : this.hold(call, this.make(call));
  }

  /** @internal */
  protected with<T>(work: (call: Call, pointer: number) => T): T {
    return withCall((call) => work(call, this.pointer(call)));
  }

  /**
   * Calls a function of this handle that cannot fail.
   * @internal
   */
  protected ask(name: string, ...values: number[]): number {
    return this.with((call, pointer) => call.engine.invoke(`${this.#kind}_${name}`, pointer, ...values));
  }

  /** Frees its memory. It may be called twice, and any other call then throws. */
  dispose(): void {
    const held = this.#held;
    [this.#held, this.#isDisposed] = [undefined, true];
    finalizers.unregister(this);
    if (held) {
      free(held);
    }
  }

  [DISPOSE](): void {
    this.dispose();
  }
}

/** One change to a handle, which can be made again. */
export type Step = (call: Call, pointer: number) => void;

/** A handle that changes. It keeps the steps that led to its state. */
export abstract class EditedHandle extends Handle {
  /** @internal */
  protected steps: Step[] = [];

  /** @internal */
  protected edit(step: Step): void {
    this.with(step);
    this.steps.push(step);
  }

  /** @internal */
  protected replay(call: Call, pointer: number): number {
    this.steps.forEach((step) => step(call, pointer));
    return pointer;
  }

  override dispose(): void {
    this.steps = [];
    super.dispose();
  }
}
