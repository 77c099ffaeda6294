// Where the command's words go.

export interface Terminal {
  readonly colour: boolean;
  write(text: string): void;
}

/** A reader that has gone, as `head` does, is no fault: the work goes on, and keeps its exit code. */
export function terminalOn(stream: NodeJS.WriteStream): Terminal {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && error.code !== "ERR_STREAM_DESTROYED") throw error;
  });
  const { NO_COLOR, TERM } = process.env;
  return {
    colour: Boolean(stream.isTTY) && !NO_COLOR && TERM !== "dumb",
    write: (text) => void (text && stream.writable && stream.write(text)),
  };
}

/** `1 error`, `2 errors`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
