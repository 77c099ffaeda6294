// Go-to-definition from a request to the injectables that it gets.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import { injectablesAt, sitesOf } from "../../graph";
import type { ClassicBuild } from "../../session/classic/wired-program";

function nodeAt(api: TypeScript, node: ts.Node, position: number): ts.Node {
  const child = api.forEachChild(node, (item) =>
    item.getStart() <= position && position <= item.end ? item : undefined,
  );
  return child ? nodeAt(api, child, position) : node;
}

/** The member that a name stands for in `{ db, log }: Deps`, or in `deps: { db: Db }`. */
function memberNamedBy(api: TypeScript, name: ts.Node): string | undefined {
  const { parent } = name;
  if (!(api.isBindingElement(parent) || api.isPropertySignature(parent)) || !api.isParameter(parent.parent.parent))
    return undefined;
  const key = (api.isBindingElement(parent) && parent.propertyName) || parent.name;
  return (name === key || name === parent.name) && api.isIdentifier(key) ? key.text : undefined;
}

/** The call that a name calls, or the parameter that it names. Types and arguments keep their usual definitions. */
function requestNamedBy(api: TypeScript, name: ts.Node): ts.Node | undefined {
  if (!api.isIdentifier(name)) return undefined;
  if (api.isParameter(name.parent)) return name.parent.name === name ? name.parent : undefined;
  if (memberNamedBy(api, name) !== undefined) return name.parent.parent.parent;
  const callee = api.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  return api.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

export function implementationsAt(
  build: ClassicBuild,
  fileName: string,
  position: number,
): ts.DefinitionInfoAndBoundSpan | undefined {
  const { api, program } = build;
  const file = program.getSourceFile(fileName);
  const name = file && nodeAt(api, file, position);
  const request = name && requestNamedBy(api, name);
  if (!request) return undefined;

  const { facts } = build.wiring;
  const start = request.getStart();
  const place = sitesOf(facts)
    .map(({ at }) => at)
    .find((at) => at.start === start && at.end === request.end && program.getSourceFile(at.file) === file);
  const found = place ? injectablesAt(build.wiring.graph, place.file, position, memberNamedBy(api, name)) : [];
  if (!found.length) return undefined;
  const { classElement, functionElement, unknown } = api.ScriptElementKind;
  return {
    textSpan: { start: name.getStart(), length: name.getWidth() },
    definitions: found.map(({ name, form, at }) => ({
      name,
      fileName: at.file,
      textSpan: { start: at.start, length: at.end - at.start },
      kind: form === "class" ? classElement : functionElement,
      containerKind: unknown,
      containerName: "",
    })),
  };
}
