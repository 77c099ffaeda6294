// How one instance is disposed. Node's own dispose methods are made for `using`, where the block is done with the
// object: a stream's destroys it with all that it has buffered, and a server's fails if it is closed already.
import type { Entry } from "../core/format-1";
import { isThenable, safeRead } from "./safe-reads";

/** What is used of `Readable`, `Writable` and `Duplex`. */
interface Stream {
  readonly destroyed: boolean;
  readonly errored?: unknown;
  readonly writableEnded?: boolean;
  readonly readableFlowing?: boolean | null;
  end(): void;
  destroy(): void;
}

interface Streams {
  Readable: { prototype: AsyncDisposable };
  Writable: { prototype: AsyncDisposable };
  Transform: abstract new () => unknown;
  promises: { finished(stream: Stream, sides?: { readable: boolean }): Promise<void> };
}

type Process = Partial<Record<"stdin" | "stdout" | "stderr", unknown>> & { getBuiltinModule?(name: string): Streams };

async function closeStream(stream: Stream, { Transform, promises: { finished } }: Streams): Promise<void> {
  // What a transform holds is for its reader. With none, it would wait for good.
  const transforms = stream instanceof Transform;
  const flushes = stream.writableEnded !== undefined && !(transforms && stream.readableFlowing === null);
  if (flushes && !stream.destroyed && !stream.errored) {
    const flushed = finished(stream, { readable: transforms });
    if (!stream.writableEnded) stream.end();
    await flushed;
  }
  stream.destroy();
  await finished(stream).catch(() => {});
}

const CLOSED_ALREADY = ["ERR_SERVER_NOT_RUNNING", "ERR_SOCKET_DGRAM_NOT_RUNNING", "ERR_DIR_CLOSED"];

function unlessClosed(error: unknown): void {
  if (!CLOSED_ALREADY.includes(safeRead(error, "code") as string)) throw error;
}

/** With `sync`, an instance that has both dispose methods gets the synchronous one. */
export function runDisposer({ options }: Entry, value: unknown, sync: boolean): unknown {
  if (options.dispose) return options.dispose(value);
  const [later, now] = [safeRead(value, Symbol.asyncDispose), safeRead(value, Symbol.dispose)];
  const method = (sync ? (now ?? later) : (later ?? now)) as (() => unknown) | undefined;

  const { process } = globalThis as { process?: Process };
  const streams = safeRead(value, "pipe") && process?.getBuiltinModule?.("stream");
  if (streams) {
    const { Readable, Writable } = streams as Streams;
    // Reading `process.stdin` opens it, so it is only looked at for a stream that could be it.
    if (value === process!.stdout || value === process!.stderr) return undefined;
    if (safeRead(value, "fd") === 0 && value === process!.stdin) return undefined;
    const isNodes = [Readable, Writable].some(({ prototype }) => method === prototype[Symbol.asyncDispose]);
    if (isNodes) return closeStream(value as Stream, streams as Streams);
  }
  try {
    const result = method?.call(value);
    return isThenable(result) ? Promise.resolve(result).catch(unlessClosed) : undefined;
  } catch (error) {
    return unlessClosed(error);
  }
}
