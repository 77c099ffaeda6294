// Walks over a request that is made of other requests.
import type { Shape } from "./injection";

function partsOf(shape: Shape): readonly Shape[] {
  if ("inner" in shape) return [shape.inner];
  if ("first" in shape) return [shape.first, shape.second];
  return "members" in shape ? shape.members.map((member) => member.shape) : [];
}

/** A shape, and all that it is made of. */
export function shapesIn(shape: Shape | undefined): Shape[] {
  return shape ? [shape, ...partsOf(shape).flatMap(shapesIn)] : [];
}

/** The type ids that a shape names. */
export function idsIn(shape: Shape | undefined): string[] {
  return shapesIn(shape).flatMap((part) => ("id" in part && part.id !== undefined ? part.id : []));
}

/** Whether an id holds a type parameter. */
export function isTemplate(id: string): boolean {
  const mark = /(^|[<,(|&[ ]|\.\.\.)#\d/;
  return mark.test(id) && mark.test(id.replace(/"(?:[^"\\]|\\.)*"/g, '""'));
}
