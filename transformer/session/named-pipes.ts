// TypeScript 7's API talks to its compiler through the file descriptors behind a child's streams, which Bun and Deno
// do not give out. So there the compiler is started on two named pipes, whose descriptors are known.
import childProcess from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Api, Native } from "../compiler/native/api";

const { spawn } = childProcess;

interface Pipe {
  readonly reader: number;
  readonly writer: number;
}

function openPipe(file: string): Pipe {
  // Opening one end waits for the other, unless something holds both.
  const both = openSync(file, "r+");
  const pipe = { reader: openSync(file, "r"), writer: openSync(file, "w") };
  closeSync(both);
  return pipe;
}

function openPipes(): Pipe[] {
  const folder = mkdtempSync(path.join(tmpdir(), "typewire-"));
  try {
    const files = ["requests", "answers"].map((name) => path.join(folder, name));
    childProcess.execFileSync("mkfifo", files);
    return files.map(openPipe);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** As much of Node's stream as the API uses. */
const streamOn = (fd: number): object => ({ _handle: { fd }, pause() {}, unref() {}, destroy: () => closeSync(fd) });

function spawnOnPipes(command: string, args: readonly string[]): object {
  const [requests, answers] = openPipes();
  const child = spawn(command, args, { stdio: [requests.reader, answers.writer, "inherit"] });
  closeSync(requests.reader);
  closeSync(answers.writer);
  return {
    stdin: streamOn(requests.writer),
    stdout: streamOn(answers.reader),
    kill: () => child.kill(),
    unref: () => child.unref(),
  };
}

export function onNamedPipes(native: Native): Native {
  // There the API opens a named pipe by itself.
  if (process.platform === "win32") return native;
  function API(options: { cwd: string }): Api {
    Object.assign(childProcess, { spawn: spawnOnPipes });
    try {
      return new native.API(options);
    } finally {
      Object.assign(childProcess, { spawn });
    }
  }
  return { ...native, API: API as unknown as Native["API"] };
}
