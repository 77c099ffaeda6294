import { quoted } from "../graph/messages/names";
import { similar } from "../graph/messages/similar-words";
import { reach } from "../model/collections/traversal";
import { indexOf } from "./model";
import type { Node, Picture } from "./model";

/** The name given as `focus` is not in the graph. The message suggests `near`. */
export class UnknownFocusError extends Error {
  override name = "UnknownFocusError";

  constructor(
    focus: string,
    readonly near: readonly string[],
  ) {
    const hint = near.length ? ` Did you mean ${near.join(", ")}?` : "";
    super(`Nothing in the graph is named ${quoted(focus)}.${hint}`);
  }
}

/** `Repo` names `Repo<User>` too. */
const namesOf = (node: Node): string[] =>
  [node.name, ...node.provides].flatMap((name) => [name, name.replace(/<.*/, "")]);

/** `Map<string, User>` and `Map<string,User>` are one name. */
const squeezed = (name: string): string => name.replaceAll(" ", "");

function nearNames(focus: string, nodes: readonly Node[]): string[] {
  const names = [...new Set(nodes.flatMap(namesOf))];
  const containing = focus ? names.filter((name) => name.toLowerCase().includes(focus.toLowerCase())) : [];
  return [...new Set([...similar(focus, names), ...containing])].slice(0, 5);
}

/** The part of a picture around a name, a type or a qualifier: those nodes, all that they need and all that need them. */
export function narrow(picture: Picture, name: string): Picture {
  const named = (node: Node): boolean => namesOf(node).some((other) => squeezed(other) === squeezed(name));
  const qualified = (node: Node): boolean => node.traits.includes(`qualifier ${quoted(name)}`);
  const focus = picture.nodes.filter(picture.nodes.some(named) ? named : qualified).map((node) => node.id);
  if (!focus.length) throw new UnknownFocusError(name, nearNames(name, picture.nodes));

  const { leaving, entering } = indexOf(picture);
  const below = reach(focus, (id) => leaving(id).map((edge) => edge.to));
  const above = reach(focus, (id) => entering(id).map((edge) => edge.from));
  const nodes = picture.nodes.filter(({ id }) => below.has(id) || above.has(id));
  const edges = picture.edges.filter(({ from, to }) => below.has(from) || above.has(to));

  // An error of a request that is not drawn is left out, though its asker is drawn.
  const keeps = new Set(edges.flatMap((edge) => edge.problems));
  const ofRequests = new Set(picture.edges.flatMap((edge) => edge.problems));
  for (const node of nodes) for (const problem of node.problems) if (!ofRequests.has(problem)) keeps.add(problem);
  const kept = [...keeps].sort((a, b) => a - b);
  const places = new Map(kept.map((old, index) => [old, index]));
  const renumber = <T extends { problems: readonly number[] }>(item: T): T => ({
    ...item,
    problems: item.problems.flatMap((old) => places.get(old) ?? []),
  });
  const problems = kept.map((old) => picture.problems[old]);
  return { nodes: nodes.map(renumber), edges: edges.map(renumber), problems, focus };
}
