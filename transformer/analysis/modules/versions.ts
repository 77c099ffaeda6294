// An id holds no version. So where two major versions of a package are installed and one of its types is a key on both
// sides, an instance of one version would be handed to the consumer of the other.
import { describedName } from "../../ids/module-paths";
import { TypeIds } from "../../ids/type-ids";
import type { Library } from "../../manifest/find";
import type { FileFacts } from "../../model/facts";
import type { Package } from "../../model/source/package";
import { byCodeUnit, relativePath } from "../../model/source/paths";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import type { ProgramContext } from "../context";
import { summariseFile } from "../file";
import { Markers } from "../markers/identity";

/** One copy of a package, and the package that uses a type of it. */
interface Use {
  readonly copy: Package;
  readonly user: Package;
}

export interface VersionClash {
  /** A type that is a key in both, as `module#Name`. */
  readonly id: string;
  readonly uses: readonly [Use, Use];
}

type Declared = Partial<Record<"injectables" | "requests" | "supplies", readonly unknown[]>>;

const packageIn = (id: string): string => /^(@[^/]*\/)?[^/#]*/.exec(id)![0];

/** Below 1.0 each minor version may break. */
const majorOf = ({ version }: Package): string | undefined => /^(0\.\d+|\d+)/.exec(version ?? "")?.[0];

/** The top-level types that are mentioned in ids. */
function typesIn({ injectables, requests, supplies }: Declared): Set<string> {
  const text = JSON.stringify([injectables, requests, supplies], (key, value: unknown) =>
    ["at", "body", "bodies", "options"].includes(key) ? undefined : value,
  );
  return new Set(text.match(/(?!\.)[^\s<>()[\],|&"#]+#[^\s<>()[\],|&"#.?]+/g));
}

/** The libraries, and all that they use. Each finds its own copy of a dependency. */
function libraryUses({ ids }: ProgramContext, known: Iterable<Library>, note: (id: string, use: Use) => void): void {
  const { packages, manifests } = ids.names.modules;
  const libraries = new Set(known);
  for (const { home, manifest } of libraries) {
    const copies = new Map<string, Package | undefined>();
    const copyOf = (id: string): Package | undefined => {
      const name = packageIn(id);
      if (!copies.has(name)) copies.set(name, packages.dependency(home, name));
      return copies.get(name);
    };
    for (const module of manifest.modules) {
      for (const id of typesIn(module)) if (copyOf(id)) note(id, { copy: copyOf(id)!, user: home });
      for (const imported of module.imports ?? []) copyOf(imported.module);
    }
    for (const copy of copies.values()) {
      for (const found of copy && copy !== home ? manifests.ofEntries(copy) : [])
        if (found.state === "read") libraries.add(found);
    }
  }
}

/** Which copy a file of the project means is known only while it is analysed, so those in doubt are analysed again. */
function copiesMeant(
  { compiler }: ProgramContext,
  files: readonly FileFacts[],
): ReadonlyMap<string, ReadonlySet<Package>> {
  const ids = new TypeIds(compiler);
  const program = { compiler, ids, markers: new Markers(compiler, ids.names) };
  for (const { file } of files) summariseFile(program, compiler.fileAt(file)!);
  return ids.names.modules.copies;
}

export function versionClashes(
  program: ProgramContext,
  own: readonly FileFacts[],
  libraries: Iterable<Library>,
): VersionClash[] {
  const { compiler, ids } = program;
  const { modules } = ids.names;
  const uses = new Map<string, Use[]>();
  const majors = new Map<string, Set<string>>();
  const count = (copy: Package): void => {
    const [name, major] = [describedName(copy), majorOf(copy)];
    if (major && name !== "typewire") majors.set(name, (majors.get(name) ?? new Set<string>()).add(major));
  };
  const note = (id: string, use: Use): void => {
    count(use.copy);
    if (majorOf(use.copy) && !uses.get(id)?.push(use)) uses.set(id, [use]);
  };
  libraryUses(program, libraries, note);
  for (const copy of new Set(compiler.files().map((path) => modules.packages.of(path)))) count(copy);
  const inDoubt = (id: string): boolean => (majors.get(packageIn(id))?.size ?? 0) > 1;
  if (![...majors.keys()].some(inDoubt)) return [];

  const doubtful = own.filter((facts) => [...typesIn(facts)].some(inDoubt));
  const meant = copiesMeant(program, doubtful);
  for (const id of new Set(doubtful.flatMap((facts) => [...typesIn(facts)]))) {
    for (const copy of meant.get(id) ?? []) note(id, { copy, user: modules.own });
  }
  const clashes = new Map<string, VersionClash>();
  for (const [id, all] of [...uses].sort(([a], [b]) => byCodeUnit(a, b))) {
    // A package's use of its own type says least.
    const rank = ({ copy, user }: Use): number => Number(copy.directory !== user.directory);
    const last = all.sort((a, b) => rank(a) - rank(b)).at(-1)!;
    const other = all.findLast(({ copy }) => copy.name === last.copy.name && majorOf(copy) !== majorOf(last.copy));
    const key = packageIn(id);
    const isOwn = (clash: VersionClash | undefined): boolean => clash?.uses[0].user === modules.own;
    if (other && inDoubt(id) && (!clashes.has(key) || (last.user === modules.own && !isOwn(clashes.get(key))))) {
      clashes.set(key, { id, uses: [last, other] });
    }
  }
  return [...clashes.values()];
}

/** At the project's first use of the type, or else at its first load. */
function placeOf(id: string, files: readonly FileFacts[]): Problem["at"] {
  const facts = files.flatMap((file) => [...file.requests, ...file.injectables, ...file.supplies]);
  return (
    facts.find((fact) => typesIn({ requests: [fact] }).has(id)) ??
    files.flatMap((file) => file.loads)[0] ??
    facts[0]
  )?.at;
}

export function versionWarnings(
  { compiler }: ProgramContext,
  clashes: readonly VersionClash[],
  files: readonly FileFacts[],
): Problem[] {
  return clashes.map(({ id, uses }) => {
    const name = uses[0].copy.name;
    const type = id.slice(id.indexOf("#") + 1);
    const describe = ({ copy, user }: Use): string => {
      const folder = relativePath(compiler.directory, copy.directory, compiler.caseSensitive) || ".";
      return `${name} ${copy.version} (${folder})${user.directory === copy.directory ? "" : `, used by ${user.name}`}`;
    };
    const lines = [
      `Two major versions of ${name} share the key ${type}, so an instance of one can be given for the other.`,
      ...uses.map(describe),
      `Make the packages agree on one version: \`npm explain ${name}\` shows who needs each.`,
    ];
    return {
      code: codes.twoVersions,
      severity: "warning",
      strict: true,
      message: lines.join("\n  "),
      at: placeOf(id, files),
    };
  });
}
