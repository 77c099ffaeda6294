// What a move of a module would go on to evaluate, and which modules that code needs.
import type { FileFacts } from "../../model/facts";
import { reach } from "../traversal";
import type { Evaluation } from "./evaluation";
import type { Move } from "./modules";
import type { NaturalOrder } from "./natural-order";
import type { Expansion, Landmarks, Needs, Vertex } from "./needs";

export type Node = FileFacts | Vertex;
export const isFile = (node: Node): node is FileFacts => "imports" in node;

export interface Survey {
  readonly next: ReadonlyMap<Node, readonly Node[]>;
  /** The same for a module, without its imports. */
  readonly ofCode: ReadonlyMap<Node, readonly Node[]>;
  /** The modules that something needs, and those of them that provide. */
  readonly needed: ReadonlySet<FileFacts>;
  readonly wanted: ReadonlySet<FileFacts>;
}

interface Context {
  readonly landmarks: Landmarks;
  /** For each provider's file, the lists that it has a place in. */
  readonly lists: ReadonlyMap<FileFacts, readonly (readonly FileFacts[])[]>;
  readonly evaluation: Evaluation;
  readonly needs: Needs;
  readonly natural: NaturalOrder;
  readonly anchor: FileFacts;
  /** The module to import for a file to be evaluated. */
  entryOf(file: FileFacts): FileFacts | undefined;
}

/** All that a move leads to and that has not run yet, with the modules that something there needs. */
export function surveyOf(move: Move, asker: FileFacts, context: Context): Survey {
  const { evaluation, needs, natural } = context;
  const { values } = context.landmarks;
  const needed = new Set<FileFacts>();
  const wanted = new Set<FileFacts>();
  const onward = ({ edges, needs }: Expansion): Node[] => {
    const files = needs.flatMap((need) => {
      const file = need.kind === "loaded" && need.namespace !== undefined ? undefined : context.entryOf(need.file);
      if (!file || evaluation.hasStarted(file)) return [];
      needed.add(file);
      if (need.kind !== "value") wanted.add(file);
      return file;
    });
    return [...files, ...edges.map((edge) => edge.to).filter((vertex) => !evaluation.hasSeen(vertex))];
  };
  const ofMove = (file: FileFacts, { file: other, index, written }: Move): Node[] => {
    if (other) return evaluation.hasStarted(other) ? [] : [other];
    return written || index === undefined ? [] : onward(needs.ofEffects(values.ofStep(file, index)));
  };
  const next = new Map<Node, Node[]>();
  const ofCode = new Map<Node, Node[]>();
  const ofFile = (file: FileFacts): Node[] => {
    const moves = evaluation.movesOf(file);
    ofCode.set(
      file,
      moves.flatMap((item) => (item.file ? [] : ofMove(file, item))),
    );
    return [...moves.flatMap((item) => (item.file ? ofMove(file, item) : [])), ...ofCode.get(file)!];
  };
  const explore = (starts: readonly Node[]): void =>
    void reach(starts, (node) => {
      if (next.has(node)) return [];
      const found = isFile(node) ? ofFile(node) : onward(needs.of(node, asker));
      next.set(node, found);
      return found;
    });
  explore(ofMove(context.anchor, move));
  // A list keeps its order if those that came before a provider move up with it.
  for (const file of wanted) {
    const earlier = (context.lists.get(file) ?? []).flatMap((list) => natural.takeEarlier(list, file));
    const free = earlier.filter((other) => !evaluation.hasStarted(other) && !needs.awaitedBy(other).length);
    for (const other of free) wanted.add(other);
    explore(free);
  }
  return { next, ofCode, needed, wanted };
}
