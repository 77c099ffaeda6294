// `typewire migrate`: rewrites a project from tsyringe, InversifyJS or typedi.
//
//   sources --reading/--> model --planning/--> model with typewire's spelling --writing/--> new texts
import path from "node:path";
import { Origins } from "./code/origins";
import { References } from "./code/references";
import { makePlan } from "./planning";
import { CannotMigrate, loadCompiler, ts } from "./project/compiler";
import { uncommittedFiles } from "./project/git";
import { Project } from "./project/project";
import { save } from "./project/saving";
import { findSources, findTsconfig } from "./project/sources";
import { findLibrary, PACKAGES, read } from "./reading";
import { convert } from "./writing";
import { todosIn } from "./writing/todos";
import type { Todo } from "./writing/todos";

export interface MigrateOptions {
  readonly project?: string;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

interface Stream {
  write(text: string): void;
}

const shown = (file: string): string => path.relative(".", file).replaceAll("\\", "/");
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function listed(todos: readonly Todo[]): string[] {
  const sorted = todos.toSorted((a, b) =>
    a.file === b.file ? (a.line ?? 0) - (b.line ?? 0) : a.file < b.file ? -1 : 1,
  );
  return sorted.map(({ file, line, text }) => `${shown(file)}${line ? `:${line}` : ""} - ${text}`);
}

function refuseBadSyntax({ program, files }: Project): void {
  const [error] = files.flatMap((file) => program.getSyntacticDiagnostics(file));
  if (!error) return;
  const { line } = error.file.getLineAndCharacterOfPosition(error.start);
  const words = ts.flattenDiagnosticMessageText(error.messageText, " ");
  throw new CannotMigrate(
    `${shown(error.file.fileName)}:${line + 1} has a syntax error: ${words} Nothing was changed.`,
  );
}

function refuseDirtyTree(folder: string): void {
  const [first, ...others] = uncommittedFiles(folder);
  if (!first) return;
  const files = others.length ? `${first} and ${counted(others.length, "other file")} have` : `${first} has`;
  throw new CannotMigrate(`${files} changes that are not committed. Commit or stash them, or pass --force.`);
}

function run({ project: given, dryRun, force }: MigrateOptions, say: (...lines: string[]) => void): number {
  const tsconfig = findTsconfig(given);
  loadCompiler(path.dirname(tsconfig));
  const project = new Project(findSources(tsconfig, PACKAGES));
  const taken = new Set(project.files.map(({ fileName }) => fileName));
  const untouched = project.sources.unconnected
    .filter((file) => !taken.has(file))
    .map(
      (file) => `Left ${shown(file)} as it is: it is outside the tsconfig, and no import connects it to the project.`,
    );
  say(...untouched);

  // What is left of the library cannot be converted alone, since its other half is gone.
  const pending = project.files.flatMap(({ fileName, text }) => todosIn(fileName, text));
  if (pending.length) {
    say(
      ...listed(pending),
      `The project has been migrated, but for ${counted(pending.length, "TODO(typewire) comment")}.`,
    );
    return 1;
  }
  const found = findLibrary(project);
  if (!found) {
    say(
      `No ${untouched.length ? "other " : ""}file imports tsyringe, inversify or typedi. There is nothing to change.`,
    );
    return 0;
  }
  refuseBadSyntax(project);
  if (!dryRun && !force) refuseDirtyTree(project.sources.folder);

  const references = new References(project);
  const plan = makePlan(read(found.library, references, new Origins(references)));
  const { texts, todos, typeErrors, needsMetadata } = convert(plan);
  if (dryRun) say(...[...texts.keys()].map((file) => `Would change ${shown(file)}`));
  else save(texts);
  say(...listed(dryRun ? todos : [...texts].flatMap(([file, text]) => todosIn(file, text))));

  const sites = plan.model.sites.filter(({ isImplied, todo }) => !isImplied || todo);
  const converted = Math.max(0, sites.filter(({ isLeft, todo }) => !isLeft && !todo).length - typeErrors);
  const verb = dryRun ? "Would convert" : "Converted";
  say(
    `${verb} ${converted} of ${counted(sites.length, "site")} of ${found.library.name}, in ${counted(texts.size, "file")}.`,
  );
  if (todos.length)
    say(`The rest ${dryRun ? "would be" : "is"} marked by ${counted(todos.length, "TODO(typewire) comment")}.`);
  if (!dryRun) {
    const packages = needsMetadata ? found.name : `${found.name} and reflect-metadata`;
    say(
      `Next: install typewire, and run \`npx typewire init\` and \`npx typewire check\`. Then uninstall ${packages}${untouched.length ? ", unless the files that were left still need that" : ""}.`,
    );
  }
  return todos.length ? 1 : 0;
}

/** Gives the exit code: 1 if something is left to do by hand, and 2 if the command could not run. */
export function migrate(options: MigrateOptions, out: Stream, err: Stream): number {
  try {
    return run(options, (...lines) => out.write(lines.map((line) => `${line}\n`).join("")));
  } catch (error) {
    if (!(error instanceof CannotMigrate)) throw error;
    err.write(`error: ${error.message}\n`);
    return 2;
  }
}
