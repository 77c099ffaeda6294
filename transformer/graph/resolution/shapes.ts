// Walks over the parts of a request.
import type { ComposedShape, InjectableFact, LookupShape } from "../../model/facts";

/** A shape with each of its lookups replaced. */
export function mapLookups(shape: ComposedShape, change: (lookup: LookupShape) => LookupShape): ComposedShape {
  if (shape.kind === "request" || shape.kind === "list") return change(shape);
  const inner = (part: ComposedShape): ComposedShape => mapLookups(part, change);
  if ("inner" in shape) return { ...shape, inner: inner(shape.inner) };
  if ("first" in shape) return { ...shape, first: inner(shape.first), second: inner(shape.second) };
  if ("members" in shape)
    return { ...shape, members: shape.members.map((item) => ({ ...item, shape: inner(item.shape) })) };
  return shape;
}

export function lookupsIn(shape: ComposedShape): LookupShape[] {
  const found: LookupShape[] = [];
  mapLookups(shape, (lookup) => (found.push(lookup), lookup));
  return found;
}

export function parametersOf({ needs }: InjectableFact): (ComposedShape | undefined)[] {
  return needs.map((need) => need?.shape);
}

/** The parameters that an injectable takes from the caller of a `Provider`. */
export function givenOf(injectable: InjectableFact): Extract<ComposedShape, { kind: "given" }>[] {
  const given = (shape: ComposedShape | undefined): ReturnType<typeof givenOf> => {
    if (shape?.kind === "given") return [shape];
    if (shape?.kind === "either") return given(shape.second);
    if (shape?.kind === "ifProvided") return given(shape.inner);
    return shape?.kind === "members" ? shape.members.flatMap((member) => given(member.shape)) : [];
  };
  return parametersOf(injectable).flatMap(given);
}
