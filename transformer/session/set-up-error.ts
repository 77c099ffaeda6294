import { codes } from "../model/problems";

/** A fault of the user's set-up. Its message says all there is to say, so it has no stack trace. */
export class SetUpError extends Error {
  override readonly name = "SetUpError";

  constructor(message: string) {
    super(message);
    this.stack = message;
  }
}

export function refusal(...lines: string[]): SetUpError {
  return new SetUpError(`error TS${codes.setUp}: ${lines.join("\n  ")}`);
}
