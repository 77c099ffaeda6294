// Writes a class: its decorator, what it implements, and the requests of its members.
import type TS from "typescript";
import { constructorOf } from "../code/syntax";
import type { ClassModel } from "../sites";
import { ts } from "../project/compiler";
import { clearsOf, declarationOf, optionsOf, startOf } from "./bindings";
import type { Output } from "./output";
import { writeParameter, writeProperty } from "./requests";

function writeDecorators(out: Output, { declaration, sites }: ClassModel): void {
  const editor = out.at(declaration);
  const bindings = out.plan.model.bindings.filter(({ place, site }) => place === declaration && !site.isLeft);
  const own = bindings.find(
    ({ source, isClosed }) => source?.kind === "class" && source.declaration === declaration && !isClosed,
  );
  const decorator = (): string => {
    const options = optionsOf(out, own!);
    return `@${out.own("injectable")}${options ? `(${options})` : ""}`;
  };
  const [first, ...others] = sites.filter(({ isLeft }) => !isLeft).map(({ node }) => node);
  const line = (text: string): string => text + editor.semicolon + editor.breakAt(declaration);
  editor.insert(declaration.getStart(undefined, true), () =>
    bindings
      .flatMap((b) => clearsOf(out, b))
      .map(line)
      .join(""),
  );
  if (own && first) editor.replace(first, decorator);
  else if (own) editor.insert(declaration.getStart(), () => decorator() + editor.breakAt(declaration));
  else if (first) editor.removeWithSpace(first);
  for (const other of others) editor.removeWithSpace(other);

  editor.insert(declaration.end, () => {
    const calls = bindings.flatMap((binding) => [
      ...(binding === own ? [] : [declarationOf(out, binding)]),
      ...startOf(out, binding),
    ]);
    return calls.map((call) => editor.breakAt(declaration) + call + editor.semicolon).join("");
  });
}

function writeImplements(
  out: Output,
  { declaration, implements: added }: ClassModel,
  removed: readonly TS.Node[],
): void {
  const editor = out.at(declaration);
  const clause = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  const names = (): string[] => added.map(({ node }) => out.spell(node, declaration));
  if (!clause) {
    const brace = declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenBraceToken)!;
    if (added.length) editor.insert(brace.pos, () => ` implements ${names().join(", ")}`);
    return;
  }
  const gone = clause.types.filter((type) => removed.includes(type));
  if (gone.length < clause.types.length) {
    editor.removeFrom(clause.types, gone);
    editor.insert(clause.end, () =>
      names()
        .map((name) => `, ${name}`)
        .join(""),
    );
  } else if (added.length) editor.replace(clause, () => `implements ${names().join(", ")}`);
  else editor.removeWithSpace(clause);
}

export function writeClass(out: Output, owner: ClassModel): void {
  const { model, wiring, project, references } = out.plan;
  const { declaration } = owner;
  if (!project.owns(declaration)) return;
  writeDecorators(out, owner);
  writeImplements(
    out,
    owner,
    model.types.flatMap(({ site }) => (site.isLeft ? [] : [site.node])),
  );
  for (const { node, isLeft } of [...owner.memberSites.values()].flat())
    if (!isLeft) out.at(node).removeWithSpace(node);

  const fillsItself = [...model.classes.values()].some(
    (heir) => heir.fillsItself && references.lineageOf(heir.declaration).find(constructorOf) === declaration,
  );
  // The requests of a class that is only ever built by hand, or through `super`, were never made.
  for (const request of owner.requests.values()) {
    if (request.site.isLeft || !wiring.live.has(request)) continue;
    if (ts.isParameter(request.place)) writeParameter(out, request, fillsItself);
    else writeProperty(out, request);
  }
}
