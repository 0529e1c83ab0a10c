/** Safari has no `Symbol.dispose`. What bundlers make of `using` then looks for this one. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
