// A tenth of a build on TypeScript 4.9 to 6 is V8 compiling the compiler. Node 22 can keep that work between runs, and
// tsc has it do so. This does the same on Node 20, for the compiler's one large file.
import { createHash } from "node:crypto";
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { Script } from "node:vm";
import { attempt } from "../files/disk";

/** The cache is code, so it is kept only where no other user can write. */
function privateFolder(): string | undefined {
  const uid = process.getuid?.();
  const folder = path.join(tmpdir(), `typewire-compile-cache-${uid ?? "user"}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  return stats.isDirectory() && (uid === undefined || (stats.uid === uid && !(stats.mode & 0o022)))
    ? folder
    : undefined;
}

const digest = (data: Buffer | string): Buffer => createHash("sha1").update(data).digest();
const DIGEST_LENGTH = 20;

/** V8 checks neither the source, beyond its length, nor the data, and crashes on a mismatch. */
function read(file: string): Buffer | undefined {
  const content = readFileSync(file);
  const data = content.subarray(DIGEST_LENGTH);
  return digest(data).equals(content.subarray(0, DIGEST_LENGTH)) ? data : undefined;
}

function write(file: string, data: Buffer): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat([digest(data), data]));
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

let enabled = false;

/** For a process that is typewire's own. */
export function enableCompileCache(): void {
  const { enableCompileCache: own } = Module as { enableCompileCache?(): void };
  if (own) own();
  else enabled = !process.env.NODE_DISABLE_COMPILE_CACHE && !process.env.NODE_V8_COVERAGE;
}

/** Loads the main file of a compiler, as `require` would. */
export function requireCompiler(entry: string): unknown {
  const require = createRequire(entry);
  const wanted = enabled && path.basename(entry) === "typescript.js" && !require.cache[entry];
  const folder = wanted ? attempt(privateFolder) : undefined;
  if (!folder) return require(entry);
  const source = readFileSync(entry);
  const file = path.join(folder, `${process.version}-${process.arch}-${digest(source).toString("hex")}`);
  const cachedData = attempt(() => read(file));
  const script = new Script(Module.wrap(source.toString()), { filename: entry, cachedData });
  // By then it holds every function that has run.
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", () => attempt(() => write(file, script.createCachedData())));
  const module = Object.assign(new Module(entry), { filename: entry });
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run.call(module.exports, module.exports, require, module, entry, path.dirname(entry));
  require.cache[entry] = Object.assign(module, { loaded: true });
  return module.exports;
}
