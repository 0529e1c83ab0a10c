/** How a call failed. The numbers are those of the C API, and later versions may add some. */
export const Status = {
  NoProgram: 1,
  NoOutput: 2,
  Timeout: 3,
  Cancelled: 4,
  InvalidArgument: 5,
  LimitExceeded: 6,
  BadModel: 7,
  Unsupported: 8,
  IoError: 9,
  InternalError: 10,
} as const;

/** What every call throws. */
export class NspsError extends Error {
  override readonly name = "NspsError";

  constructor(
    /** One of `Status`. */
    readonly status: number,
    message: string,
    /** The index of the example that is in the way, if one is. */
    readonly example?: number,
  ) {
    super(message);
  }
}

export function invalid(message: string): NspsError {
  return new NspsError(Status.InvalidArgument, message);
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
