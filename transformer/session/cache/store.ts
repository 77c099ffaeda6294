// The cache's files. Each holds a checksum, and a record replaces the last in one step, so damage, a kill or another
// process costs time and nothing else. No function here throws.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { attempt, kindOf, readText } from "../files/disk";

/** How many set-ups one cache folder keeps. The one that was written longest ago goes first. */
const MAX_STORES = 32;
const MAX_JOURNAL_BYTES = 128 << 20;
const DIGEST_LENGTH = 40;

export const digest = (data: string | Buffer): string => createHash("sha1").update(data).digest("hex");

const sealed = (value: unknown, json = JSON.stringify(value)): string => digest(json) + json;

function unsealed<T>(bytes: Buffer): T | undefined {
  const json = bytes.subarray(DIGEST_LENGTH);
  return bytes.toString("latin1", 0, DIGEST_LENGTH) === digest(json) ? (JSON.parse(json.toString()) as T) : undefined;
}

/** Answers that are worked out one at a time, in one file that processes append to. */
export class Journal {
  readonly #lines = new Map<string, Buffer>();

  constructor(private readonly file: string) {
    const bytes = attempt(() => fs.readFileSync(file)) ?? Buffer.alloc(0);
    if (bytes.length > MAX_JOURNAL_BYTES) attempt(() => fs.rmSync(file));
    for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1)
      this.#lines.set(
        bytes.toString("latin1", start, start + DIGEST_LENGTH),
        bytes.subarray(start + DIGEST_LENGTH, end),
      );
  }

  get<T>(question: readonly string[]): T | undefined {
    const key = digest(question.join("\0"));
    const line = this.#lines.get(key);
    const entry = line && unsealed<[string, T]>(line);
    return entry?.[0] === key ? entry[1] : undefined;
  }

  set(question: readonly string[], answer: unknown): void {
    const key = digest(question.join("\0"));
    const line = sealed([key, answer]);
    this.#lines.set(key, Buffer.from(line));
    // The first line break ends a line that a killed process has left open.
    attempt(() => fs.appendFileSync(this.file, `\n${key}${line}\n`));
  }
}

/** The folder that `TYPEWIRE_CACHE` names, or the one in the nearest node_modules. */
function cacheFolder(from: string): string | undefined {
  const named = process.env.TYPEWIRE_CACHE;
  if (named) return named === "off" ? undefined : path.resolve(named);
  for (let folder = from; ; folder = path.dirname(folder)) {
    if (kindOf(path.join(folder, "node_modules"))) return path.join(folder, "node_modules", ".cache", "typewire");
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** What is kept for one set-up: a project, a host's settings, and this build of typewire. */
export class Store {
  private constructor(private readonly folder: string) {}

  /** There is none where the cache is off. */
  static open(project: string, settings: unknown): Store | undefined {
    // Deno would ask for leave to write.
    const root = process.versions.deno ? undefined : cacheFolder(project);
    // Two builds of typewire may have one version.
    const build = [readText(path.join(__dirname, "../../../../package.json")), fs.statSync(__filename).ctimeMs];
    return root === undefined
      ? undefined
      : new Store(path.join(root, digest(JSON.stringify([project, settings, build]))));
  }

  read<T>(): T | undefined {
    return attempt(() => unsealed<T>(fs.readFileSync(path.join(this.folder, "record"))));
  }

  /** Replaces the record, and drops every journal but that of `generation`. */
  write(record: unknown, generation = ""): void {
    const draft = path.join(this.folder, `draft-${process.pid}-${Math.random()}`);
    attempt(() => {
      fs.mkdirSync(this.folder, { recursive: true });
      for (const name of fs.readdirSync(this.folder))
        if (name !== "record" && name !== generation) fs.rmSync(path.join(this.folder, name), { force: true });
      fs.writeFileSync(draft, sealed(record));
      fs.renameSync(draft, path.join(this.folder, "record"));
      this.#prune();
    });
  }

  journal(generation: string): Journal {
    return new Journal(path.join(this.folder, generation));
  }

  #prune(): void {
    const root = path.dirname(this.folder);
    // The folder may be the user's own, so only what has the name of a store is looked at.
    const stores = fs
      .readdirSync(root)
      .filter((name) => /^[0-9a-f]{40}$/.test(name) && kindOf(path.join(root, name, "record")))
      .map((name) => ({ folder: path.join(root, name), time: fs.statSync(path.join(root, name)).mtimeMs }));
    for (const { folder } of stores.sort((a, b) => b.time - a.time).slice(MAX_STORES))
      fs.rmSync(folder, { recursive: true, force: true });
  }
}
