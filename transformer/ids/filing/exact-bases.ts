// Has the checker work out the bases that compute with a type argument. TypeScript 7 does that in a second program,
// whose types are its own, so the type to start from is looked for there first.
import type ts from "typescript";
import type { Compiler, Probe, Type } from "../../compiler/compiler";
import { TypeIds } from "../type-ids";
import { ancestry } from "./ancestry";
import type { Step } from "./ancestry";

const MAX_SEARCH = 2000;
/** More steps than this come only of a type that implements an ever larger instance of itself. */
const MAX_BASES = 200;

const probeIds = new WeakMap<Compiler, TypeIds>();

/** The types that a declaration can take its type from, given one that is written or inferred at it. */
function partsOf(compiler: Compiler, type: Type): readonly Type[] {
  const view = compiler.view(type);
  const named = compiler.aliasOf(type)?.arguments ?? [];
  if (view.kind === "named") return [...view.arguments, ...named, ...compiler.baseTypes(view.declared)];
  if (view.kind === "union") return [compiler.nonNullable(type), ...view.members];
  if (view.kind === "intersection") return view.members;
  const signatures = [...compiler.signatures(type, "call"), ...compiler.signatures(type, "construct")];
  return [...named, ...signatures.flatMap((signature) => [signature.returns(), ...signature.typeParameters()])];
}

/** The types that are written or inferred where a step comes from. `nodeFor` leads into the program of `compiler`. */
function seedsOf(
  compiler: Compiler,
  nodeFor: Probe["nodeFor"],
  written: readonly ts.Node[],
  others: readonly ts.Node[],
): Type[] {
  return [
    ...others.map((node) => compiler.typeAt(nodeFor(node))),
    ...written.map((node) => compiler.typeOfNode(nodeFor(node) as ts.TypeNode)),
  ];
}

/** Takes the same steps from the same nodes in both programs, until it has met the step's type and parameters. */
function twinsOf(compiler: Compiler, probe: Probe, step: Step, at: ts.Node | undefined): Map<Type, Type> {
  const { syntax } = compiler;
  const view = compiler.view(step.type);
  const others = [
    ...(view.kind === "named" ? compiler.declarationsOf(view.symbol) : []),
    ...step.written.flatMap(({ parent }) => (syntax.is(parent, "HeritageClause") ? parent.parent : [])),
    ...(syntax.is(at, "CallExpression") ? at.arguments : at ? [at] : []),
  ];
  const seeds = seedsOf(probe.compiler, probe.nodeFor, step.written, others);
  const twins = new Map(
    seedsOf(compiler, (node) => node, step.written, others).map((type, index) => [type, seeds[index]]),
  );
  const wanted = [step.type, ...(step.substitution?.keys() ?? [])];
  for (const [type, twin] of twins) {
    if (wanted.every((item) => twins.has(item)) || twins.size > MAX_SEARCH) break;
    const parts = partsOf(probe.compiler, twin);
    for (const [index, part] of partsOf(compiler, type).entries())
      if (!twins.has(part) && parts[index]) twins.set(part, parts[index]);
  }
  return twins;
}

function inProbe(compiler: Compiler, probe: Probe, step: Step, at: ts.Node | undefined): Step | undefined {
  if (probe.compiler.view === compiler.view) return step;
  const substitution = [...(step.substitution ?? [])];
  const twins = twinsOf(compiler, probe, step, at);
  const type = twins.get(step.type);
  return (
    type && {
      type,
      written: step.written.map(probe.nodeFor),
      substitution: new Map(substitution.map(([parameter, key]) => [twins.get(parameter) ?? parameter, key])),
    }
  );
}

function idsFrom(ids: TypeIds, start: Step, declarations: readonly ts.Declaration[], at?: ts.Node): Iterable<string> {
  const probe = ids.compiler.probe(declarations);
  const root = inProbe(ids.compiler, probe, start, at);
  if (!root) return [];
  if (root !== start && !probeIds.has(probe.compiler)) probeIds.set(probe.compiler, new TypeIds(probe.compiler));
  const other = probeIds.get(probe.compiler) ?? ids;
  const { searches } = other.projectAliases;
  let count = 0;
  const found = ancestry(other, root, "canonical", (step) => {
    const bases = step.via || count++ > MAX_BASES ? undefined : probe.basesOf(step.type);
    const { substitution } = step;
    return bases?.map(({ type, node }) => ({ type, written: [node, ...step.written], substitution }));
  });
  if (other.projectAliases.searches !== searches) ids.projectAliases.searches++;
  return found.ids;
}

/** The ids of the bases among `inexact` and of their own bases. `at` is the call that declares the injectable. */
export function exactAncestry(ids: TypeIds, inexact: readonly Step[], at: ts.Node | undefined): string[] {
  const byStart = new Map<Step, Set<ts.Declaration>>();
  for (const { via } of inexact) {
    const { start, declarations } = via!;
    if (declarations.some((node) => ids.compiler.isDefaultLibrary(node.getSourceFile()))) continue;
    byStart.set(start, new Set([...(byStart.get(start) ?? []), ...declarations]));
  }
  return [...byStart].flatMap(([start, declarations]) => [...idsFrom(ids, start, [...declarations], at)]);
}
