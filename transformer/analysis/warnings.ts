// Code that compiles and runs, but surely not as its author meant. Each of these takes the whole project to see.
import { typeName } from "../../runtime/core/errors";
import type { FileAnalysis, LoadCall } from "../model/analysis";
import type { ComposedShape, FileFacts, LoadFact, ProjectFacts } from "../model/facts";
import { relativePath } from "../model/paths";
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";

function warning(code: Problem["code"], at: Location, ...lines: string[]): Problem {
  return { code, severity: "warning", message: lines.join("\n  "), at };
}

function neverWired(files: readonly FileAnalysis[]): Problem[] {
  const unwired = files.flatMap((file) => file.unwired);
  const wired = new Set(unwired.length ? files.flatMap((file) => file.wired) : []);
  const fix = "Add @autowired to its method or class, or /** @autowired */ to its function.";
  return unwired
    .filter(({ owner }) => !wired.has(owner))
    .map(({ name, at }) =>
      warning(codes.neverWired, at, `Parameter ${name} is marked for autowiring, but nothing wires it.`, fix),
    );
}

function imports(from: FileFacts, to: FileFacts): boolean {
  return from.imports.some(({ file, certain }) => certain && file === to.file);
}

/** It loads injectables and asks for one as soon as it is evaluated. */
function isProgram({ loads, requests }: FileFacts): boolean {
  return loads.length > 0 && requests.some((request) => request.body === undefined && request.always);
}

/** What comes of a load being static imports of its `caller`. */
function ofLoad(
  load: LoadFact & Pick<LoadCall, "chosen">,
  caller: FileFacts,
  loaded: readonly FileFacts[],
  directory: string,
): Problem[] {
  const problems: Problem[] = [];
  if (load.chosen && loaded.length) {
    const fault = "These files register whatever the condition says, since the load becomes static imports.";
    problems.push(
      warning(codes.conditionalLoad, load.at, fault, "Choose between injectables with their `when` option."),
    );
  }
  for (const file of loaded) {
    const path = (): string => relativePath(directory, file.file);
    if (isProgram(file) && !imports(caller, file)) {
      const fault = `This load runs ${path()}, which looks like a program of its own.`;
      problems.push(
        warning(codes.loadsProgram, load.at, fault, "Move its injectables to another file, or narrow the search path."),
      );
    }
    const early = file.injectables.find(
      ({ form, placement, bodies }) =>
        form === "class" && placement === "module" && bodies.some((body) => body.startsWith(`${caller.module}#`)),
    );
    if (early && imports(file, caller)) {
      const fault = `${early.name} (${path()}) extends a class of this file, and this load evaluates it before that class exists.`;
      problems.push(warning(codes.loadCycle, load.at, fault, "Move the base class to a file of its own."));
    }
  }
  return problems;
}

function ofLoads(analyses: readonly FileAnalysis[], { files, directory }: ProjectFacts): Problem[] {
  const byPath = new Map(files.map((file) => [file.file, file]));
  return files.flatMap((caller, index) =>
    caller.loads.flatMap((load, at) => {
      const loaded = load.files.filter((path) => path !== caller.file).map((path) => byPath.get(path)!);
      // Branches that load the same files choose only their namespace, and that works.
      const others = new Set(caller.loads.flatMap((other) => (other === load ? [] : other.files)));
      const chosen = analyses[index].loads[at].chosen && load.files.some((path) => !others.has(path));
      return ofLoad({ ...load, chosen }, caller, loaded, directory);
    }),
  );
}

function idsIn(shape: ComposedShape | undefined): (string | undefined)[] {
  if (!shape) return [];
  if ("inner" in shape) return idsIn(shape.inner);
  if ("members" in shape) return shape.members.flatMap((member) => idsIn(member.shape));
  if ("first" in shape) return [...idsIn(shape.first), ...idsIn(shape.second)];
  return "id" in shape ? [shape.id] : [];
}

/** `override(new FakeMailer())` overrides `FakeMailer`, and leaves the real `Mailer` in place. */
function idleOverrides({ files, libraries }: ProjectFacts): Problem[] {
  const overrides = files.flatMap((file) =>
    file.supplies.filter(({ inferred, types }) => inferred && types.length > 1),
  );
  if (!overrides.length) return [];
  const used = new Set(
    [...files, ...libraries].flatMap(({ injectables, requests }) => [
      ...injectables.flatMap(({ types, needs }) => [...types, ...needs.flatMap((need) => idsIn(need?.shape))]),
      ...requests.flatMap(({ shape }) => idsIn(shape)),
    ]),
  );
  return overrides.flatMap(({ at, types }) => {
    const meant = types.find((id) => used.has(id));
    if (meant === undefined || meant === types[0]) return [];
    const fault = `This overrides ${typeName(types[0])}, which nothing provides or asks for.`;
    return warning(codes.idleOverride, at, fault, `Name the type to replace: <${typeName(meant)}>.`);
  });
}

/** `facts.files` are in step with `analyses`. */
export function projectWarnings(analyses: readonly FileAnalysis[], facts: ProjectFacts): Problem[] {
  return [...neverWired(analyses), ...ofLoads(analyses, facts), ...idleOverrides(facts)];
}
