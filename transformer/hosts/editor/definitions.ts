// Go-to-definition from a request to the injectables that it gets.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import { injectablesAt } from "../../graph";
import type { ProjectFacts } from "../../model/facts";
import type { Location } from "../../model/problems";
import type { ClassicBuild } from "../../session/classic/wired-program";

function nodeAt(api: TypeScript, node: ts.Node, position: number): ts.Node {
  const child = api.forEachChild(node, (item) =>
    item.getStart() <= position && position <= item.end ? item : undefined,
  );
  return child ? nodeAt(api, child, position) : node;
}

/** The call that a name calls, or the parameter that it names. Types and arguments keep their usual definitions. */
function requestNamedBy(api: TypeScript, name: ts.Node): ts.Node | undefined {
  if (!api.isIdentifier(name)) return undefined;
  if (api.isParameter(name.parent)) return name.parent.name === name ? name.parent : undefined;
  const callee = api.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  return api.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

function requestPlaces({ files }: ProjectFacts): Location[] {
  return files
    .flatMap(({ requests, injectables }) => [...requests, ...injectables.flatMap(({ needs }) => needs)])
    .flatMap((site) => site?.at ?? []);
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
  const place = requestPlaces(facts).find(
    (at) => at.start === start && at.end === request.end && program.getSourceFile(at.file) === file,
  );
  const found = place ? injectablesAt(facts, place.file, position) : [];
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
