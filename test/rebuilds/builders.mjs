// tsc's three ways of building again, run in this process on the compiler as ts-patch patches it. Each is opened on a
// project and gives `rebuild(changes)`, which writes the changes and gives the errors and the files that were written.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const ts = createRequire(import.meta.url)("ts-patch/compiler");
/** Apart, since the files of a builder carry a version, by which the plugin would take a clean build for a rebuild. */
const parsed = { clean: new Map(), builder: new Map() };

/** Has a host parse the default libraries only once for all programs. */
function sharingLibraries(host, libraries = parsed.builder) {
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!name.includes("/typescript/lib/")) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  return host;
}

function recorder(project) {
  let [errors, written] = [[], []];
  const format = { getCanonicalFileName: String, getCurrentDirectory: () => project.directory, getNewLine: () => "\n" };
  const writeFile = (name, ...rest) => {
    if (!name.endsWith(".tsbuildinfo")) written.push(path.relative(project.directory, name));
    ts.sys.writeFile(name, ...rest);
  };
  return {
    system: { ...ts.sys, getCurrentDirectory: () => project.directory, writeFile, write() {} },
    report: (diagnostic) => void errors.push(ts.formatDiagnostic(diagnostic, format)),
    take() {
      const result = { errors: [...new Set(errors)].sort(), written: written.sort() };
      [errors, written] = [[], []];
      return result;
    },
  };
}

function configOf(project, system, overrides) {
  return ts.getParsedCommandLineOfConfigFile(project.path("tsconfig.json"), overrides, system);
}

/** A build from nothing, which writes nothing. Gives the errors and the output. */
export function cleanBuild(project) {
  const { system, report, take } = recorder(project);
  const { options, fileNames } = configOf(project, system);
  const host = sharingLibraries(ts.createCompilerHost(options), parsed.clean);
  const program = ts.createProgram({ rootNames: fileNames, options, host });
  ts.getPreEmitDiagnostics(program).forEach(report);
  const output = {};
  program.emit(undefined, (name, text) => {
    if (!name.endsWith(".tsbuildinfo")) output[path.relative(project.directory, name)] = text;
  });
  return { errors: take().errors, output };
}

function incremental(project) {
  const { system, report, take } = recorder(project);
  return (changes) => {
    project.write(changes);
    const { options, fileNames } = configOf(project, system, { incremental: true });
    const host = sharingLibraries(ts.createIncrementalCompilerHost(options, system));
    const builder = ts.createIncrementalProgram({ rootNames: fileNames, options, host });
    [...builder.getGlobalDiagnostics(), ...builder.getSemanticDiagnostics()].forEach(report);
    builder.emit();
    return take();
  };
}

function solution(project) {
  const { system, report, take } = recorder(project);
  const createProgram = (roots, options, host, ...rest) =>
    ts.createEmitAndSemanticDiagnosticsBuilderProgram(roots, options, sharingLibraries({ ...host }), ...rest);
  return (changes) => {
    // `-b` goes by times, and the clock of a file system moves in steps.
    const past = new Date(Date.now() - 2000);
    const earlier = (name) => fs.utimesSync(project.path(name), past, past);
    fs.readdirSync(project.directory, { recursive: true }).forEach(earlier);
    project.write(changes);
    const host = ts.createSolutionBuilderHost(system, createProgram, report);
    ts.createSolutionBuilder(host, [project.path("tsconfig.json")], {}).build();
    return take();
  };
}

/** The watcher is told of each change at once and its timers run at once, so that nothing is waited for. */
function watch(project) {
  const { system, report, take } = recorder(project);
  const [watchers, timers] = [new Set(), new Set()];
  const watching = (kind) => (target, notify) => {
    const watcher = { kind, target, notify, close: () => watchers.delete(watcher) };
    return watchers.add(watcher) && watcher;
  };
  const controlled = {
    ...system,
    watchFile: watching("file"),
    watchDirectory: watching("folder"),
    setTimeout: (run) => timers.add(run) && run,
    clearTimeout: (run) => timers.delete(run),
  };
  let started;
  return (changes) => {
    const { Created, Changed, Deleted } = ts.FileWatcherEventKind;
    const events = Object.entries(changes).map(([name, text]) => {
      const file = project.path(name);
      return [file, text === null ? Deleted : fs.existsSync(file) ? Changed : Created];
    });
    project.write(changes);
    for (const [file, event] of events) {
      for (const { kind, target, notify } of [...watchers]) {
        if (kind === "file" && target === file) notify(file, event);
        if (kind === "folder" && event !== Changed && file.startsWith(`${target}/`)) {
          for (let name = file; name !== target; name = path.dirname(name)) notify(name);
        }
      }
    }
    const tsconfig = project.path("tsconfig.json");
    started ??= ts.createWatchProgram(
      ts.createWatchCompilerHost(tsconfig, {}, controlled, undefined, report, () => {}),
    );
    for (const run of timers) if (timers.delete(run)) run();
    return take();
  };
}

export const builders = { "--incremental": incremental, "-b": solution, "--watch": watch };
