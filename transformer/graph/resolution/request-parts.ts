// Reads and replaces the parts of a request.
import type { Shape, InjectableFact, LookupShape } from "../../model/facts";
import type { Location } from "../../model/problems";
import { shapesIn } from "../../model/facts/shape-walks";

/** A shape with each of its lookups replaced. */
export function mapLookups(shape: Shape, change: (lookup: LookupShape) => LookupShape): Shape {
  if (shape.kind === "request" || shape.kind === "list") return change(shape);
  const inner = (part: Shape): Shape => mapLookups(part, change);
  if ("inner" in shape) return { ...shape, inner: inner(shape.inner) };
  if ("first" in shape) return { ...shape, first: inner(shape.first), second: inner(shape.second) };
  if ("members" in shape)
    return { ...shape, members: shape.members.map((item) => ({ ...item, shape: inner(item.shape) })) };
  return shape;
}

/** The parts of one kind among an injectable's parameters, each with its place. */
export function parametersOf<Kind extends Shape["kind"]>(
  { needs }: InjectableFact,
  kind: Kind,
): (Extract<Shape, { kind: Kind }> & { at: Location })[] {
  const isWanted = (shape: Shape): shape is Extract<Shape, { kind: Kind }> => shape.kind === kind;
  return needs.flatMap((need) =>
    shapesIn(need?.shape)
      .filter(isWanted)
      .map((shape) => ({ ...shape, at: need!.at })),
  );
}
