import { type Call, whole } from "./call.js";

export interface Options {
  /** The time budget of one learning, in milliseconds. 2000 by default. */
  timeout?: number;
}

/** An `nsps_options` that lasts as long as the call. */
export function optionsIn(call: Call, { timeout }: Options): number {
  const options = call.temporary("options", call.engine.invoke("options_new"));
  if (timeout !== undefined) {
    call.attempt("options_set_timeout_ms", options, whole(Math.ceil(timeout), "the timeout"));
  }
  return options;
}
