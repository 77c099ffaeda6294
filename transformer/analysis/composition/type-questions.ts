// What only the checker can say of types that meet across files: whether a type argument meets a constraint, and whether
// a caller's argument fits a parameter. Facts keep no types, so the files in question are analysed once more. A program
// that has no constrained generic and no `Given` pays nothing.
import type { Type } from "../../compiler/compiler";
import { ancestry } from "../../ids/filing/ancestry";
import type { Key, NoKey } from "../../ids/keys";
import { isTemplate } from "../../ids/templates";
import type { FileSummary } from "../../model/summary";
import type { FileFacts, Unmet } from "../../model/facts";
import { byCodeUnit } from "../../model/source/paths";
import type { ProgramContext, TypeRecorder } from "../context";
import { summariseFile } from "../file";
import { appliedOf } from "../requests/wider-matches";
import { libraryArguments } from "./library-types";
import { mayFit, outlineOf } from "./outlines";

const MAX_TYPES = 2000;
const KEYWORD = /^(string|number|boolean|bigint|symbol)$/;

const outer = (id: string): string => id.split("<")[0];

function record(program: ProgramContext, { facts }: FileSummary, recorder: Partial<TypeRecorder>): void {
  const silent = { asked: (): void => undefined, declared: (): void => undefined };
  summariseFile({ ...program, recorder: { ...silent, ...recorder } }, program.compiler.fileAt(facts.file)!);
}

/** The type arguments, by id, that `roots` hold at any depth for one of the generic `names`, and all those of `bases`. */
function argumentsIn(
  program: ProgramContext,
  roots: readonly Type[],
  bases: readonly Type[],
  names: ReadonlySet<string>,
): Map<string, Type> {
  const { compiler, ids } = program;
  const found = new Map<string, Type>();
  const types = new Set([...roots, ...bases]);
  const inside = new Set(bases);
  for (const type of types) {
    if (types.size > MAX_TYPES) break;
    const view = compiler.view(type);
    if (view.kind === "union" || view.kind === "intersection") view.members.forEach((member) => types.add(member));
    const applied = appliedOf(program, type);
    const parts = applied?.arguments ?? (view.kind === "tuple" ? view.elements.map((element) => element.type) : []);
    // A generic of `Repo<T[]>` is closed with a part of its argument.
    const counts = inside.has(type) || (applied && names.has(ids.names.ofSymbol(applied.symbol) ?? ""));
    const nested =
      counts && view.kind === "named"
        ? [...ids.substitutionOf(view, [], undefined, "canonical").values()].slice(view.outer)
        : [];
    parts.forEach((part, at) => {
      types.add(part);
      if (!counts) return;
      inside.add(part);
      const key: Key | NoKey = nested[at] ?? ids.keyOf({ type: part, written: [] });
      for (const id of key.kind === "fault" ? [] : [key.id, key.was ?? key.id]) found.set(id, part);
    });
  }
  return found;
}

/** Whether a constraint written in place, such as `{ next: T }`, may hold one of `parameters`. */
function mayHold(program: ProgramContext, root: Type, parameters: readonly Type[]): boolean {
  const { compiler } = program;
  const types = new Set([root]);
  for (const type of types) {
    const view = compiler.view(type);
    if (parameters.includes(type) || view.kind === "generic" || types.size > 200) return true;
    const parts = "members" in view ? view.members : (appliedOf(program, type)?.arguments ?? []);
    parts.forEach((part) => types.add(part));
    if (view.kind === "tuple") view.elements.forEach((element) => types.add(element.type));
    if (view.kind !== "anonymous" || compiler.aliasOf(type)) continue;
    compiler.properties(type).forEach((property) => types.add(property.type));
    for (const signature of [...compiler.signatures(type, "call"), ...compiler.signatures(type, "construct")]) {
      [signature.returns(), ...signature.parameters().map((item) => item.type)].forEach((part) => types.add(part));
    }
  }
  return false;
}

/** For each file of the project, the types that it asks or provides with and that fail a constraint of some generic injectable. */
export function unmetConstraints(
  program: ProgramContext,
  analyses: readonly FileSummary[],
  libraries: readonly FileFacts[],
): Map<string, Unmet[]> {
  const { compiler, ids } = program;
  const unmet = new Map<string, Unmet[]>();
  const files = [...analyses.map(({ facts }) => facts), ...libraries];
  const generics = files.flatMap(({ injectables }) => injectables.filter((fact) => fact.generic));
  const bounded = generics.flatMap(({ generic }) => generic!.parameters.filter((parameter) => parameter.bound));
  if (!bounded.length) return unmet;
  // No request need write the arguments of these: a wrapper takes them from what it wraps, and a base from its subclass.
  const closing = new Set([
    ...generics.flatMap(({ wraps }) => (wraps ? outer(wraps) : [])),
    ...files.flatMap(({ requests }) =>
      requests.flatMap(({ shape }) => (shape.kind === "open" ? outer(shape.owner) : [])),
    ),
  ]);
  const names = new Set([...closing, ...generics.flatMap(({ types }) => types.filter(isTemplate).map(outer))]);

  const constraints = new Map<string, Type>();
  const asked = new Map<string, Map<string, Type>>();
  for (const analysis of analyses) {
    const text = JSON.stringify([analysis.rewrites, analysis.facts.injectables]);
    if (![...names].some((name) => text.includes(JSON.stringify(name).slice(1, -1)))) continue;
    const roots: Type[] = [];
    const bases: Type[] = [];
    record(program, analysis, {
      asked: (_id, type) => void roots.push(type),
      declared(fact, type) {
        const view = compiler.view(type);
        if (fact.form === "class" && view.kind === "named")
          roots.push(...compiler.baseTypes(view.declared).flatMap((base) => (appliedOf(program, base) ? [base] : [])));
        if (!fact.generic && fact.types.some((id) => closing.has(outer(id))))
          bases.push(...ancestry(ids, { type, written: [] }, "canonical").steps.map((step) => step.type));
      },
      bounded: (bound, type, parameters) => void (mayHold(program, type, parameters) || constraints.set(bound, type)),
    });
    const foreign = analysis.facts.injectables.flatMap(({ wraps, generic }) =>
      wraps && generic?.parameters.some(({ bound }) => bound)
        ? [...libraryArguments(program, libraries, outer(wraps))]
        : [],
    );
    asked.set(analysis.facts.file, new Map([...foreign, ...argumentsIn(program, roots, bases, names)]));
  }
  for (const [file, types] of asked) {
    const failed = bounded.flatMap(({ bound, outline = {} }) => {
      const constraint = constraints.get(bound!);
      const meets = (type: Type): boolean =>
        constraint ? compiler.isAssignable(type, constraint) : mayFit(compiler, type, outline);
      const failing = [...types].filter(([, type]) => !meets(type)).map(([id]) => id);
      return failing.length ? { bound: bound!, types: failing.sort(byCodeUnit) } : [];
    });
    if (failed.length) unmet.set(file, failed);
  }
  return unmet;
}

/** Says whether a value of the type `passed` can fill a parameter of the type `given`, and true where it cannot tell. */
export function fitsIn(
  program: ProgramContext,
  analyses: readonly FileSummary[],
): (passed: string, given: string) => boolean {
  const { compiler } = program;
  const types = new Map<string, Type>();
  const read = (): void => {
    for (const analysis of analyses) {
      if (!/"passes"|"given"/.test(JSON.stringify(analysis.facts))) continue;
      record(program, analysis, { passed: (id, type) => void types.set(id, types.get(id) ?? type) });
    }
  };
  let done = false;
  return (passed, given) => {
    if (passed === given) return true;
    if (!done) read();
    done = true;
    const [source, target] = [types.get(passed), types.get(given)];
    // One of the two is in another package.
    if (!source) return !KEYWORD.test(passed) || (target ? mayBe(passed, target) : !KEYWORD.test(given));
    const view = compiler.view(source);
    return (view.kind === "union" ? view.members : [source]).every((member) => {
      const part = compiler.view(member);
      if (part.kind === "intrinsic" && part.name === "undefined") return true;
      return target
        ? compiler.isAssignable(member, target)
        : !KEYWORD.test(given) || mayFit(compiler, member, { is: given });
    });
  };

  function mayBe(keyword: string, target: Type): boolean {
    const outline = outlineOf(program, target);
    return (outline.some ?? [outline]).some(({ is }) => is === undefined || is === keyword);
  }
}
