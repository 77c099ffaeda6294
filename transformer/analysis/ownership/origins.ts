// Where a value comes from. These are the values of the abstract evaluation in evaluator.ts.
import type ts from "typescript";

/** A parameter of a function, by its index, that function's `this`, or what it or a file made and keeps in variables. */
export interface Input {
  readonly owner: ts.Node;
  readonly index: number | "this" | "locals";
}

/** A member by its name, any element (`null`), or the element whose key is at another path. */
export type Step = string | null | Path;

/** The way from an input, or from the answer to a request, to something that it holds. */
export interface Path {
  readonly root: Input | "request";
  readonly steps: readonly Step[];
}

export type Origin =
  /** The value is what the path leads to. */
  | { readonly kind: "reached"; readonly path: Path }
  /** The value comes from code with no visible body, which was given what the path leads to. */
  | { readonly kind: "passed"; readonly path: Path }
  /** The value is new. `parts` gives what was put into it, as `passed` origins, and is called only on demand. */
  | { readonly kind: "made"; readonly parts?: () => readonly Origin[] };

export const MADE: Origin = { kind: "made" };

export function reached(root: Path["root"]): Origin {
  return { kind: "reached", path: { root, steps: [] } };
}

function sameStep(a: Step, b: Step): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && a !== null && b !== null && samePath(a, b));
}

export function samePath(a: Path, b: Path): boolean {
  const sameRoot =
    a.root === "request" || b.root === "request"
      ? a.root === b.root
      : a.root.owner === b.root.owner && a.root.index === b.root.index;
  return sameRoot && a.steps.length === b.steps.length && a.steps.every((step, at) => sameStep(step, b.steps[at]));
}

/** Removes repeated paths, and merges all that is new into one origin. */
export function distinct(origins: readonly Origin[]): Origin[] {
  const kept: Exclude<Origin, { kind: "made" }>[] = [];
  const made: Extract<Origin, { kind: "made" }>[] = [];
  for (const origin of origins) {
    if (origin.kind === "made") made.push(origin);
    else if (!kept.some(({ kind, path }) => kind === origin.kind && samePath(path, origin.path))) kept.push(origin);
  }
  if (made.length < 2) return [...kept, ...made];
  return [...kept, madeOf(() => made)];
}

/** Keeps the result of `compute`. A call from within `compute` itself gives nothing, which ends a cycle. */
export function once(compute: () => readonly Origin[]): () => readonly Origin[] {
  let known: readonly Origin[] | undefined;
  return () => {
    if (!known) {
      known = [];
      known = distinct(compute());
    }
    return known;
  };
}

/** What code with no visible body may return of the values that it is given. */
export function passed(origins: readonly Origin[]): Origin[] {
  return origins.flatMap((origin) =>
    origin.kind === "made" ? (origin.parts?.() ?? []) : { kind: "passed", path: origin.path },
  );
}

/** A new value that holds the values of `parts`. */
export function madeOf(parts: () => readonly Origin[]): Origin {
  return { kind: "made", parts: once(() => passed(parts())) };
}

/** The origins of a member or an element of a value. */
export function stepInto(origins: readonly Origin[], step: Step): Origin[] {
  return distinct(
    origins.flatMap((origin): Origin[] => {
      if (origin.kind === "made") return [MADE, ...passed([origin])];
      if (origin.kind === "passed") return [origin];
      return [{ kind: "reached", path: { ...origin.path, steps: [...origin.path.steps, step] } }];
    }),
  );
}

/** Stands for a variable that a method has closed over. Like a `#private` field, it is hidden from the runtime. */
export const CAPTURED = "#captured";

/** The step to the element whose key has these origins. It is any element unless the key has one known path. */
export function keyStep(key: readonly Origin[]): Step {
  return key.length === 1 && key[0].kind === "reached" ? key[0].path : null;
}

/** Turns the origins of a function's result into those of a call. `given` gives the origins of each input. */
export function substitute(
  origins: readonly Origin[],
  owner: ts.Node,
  given: (index: Input["index"]) => readonly Origin[],
): Origin[] {
  const follow = ({ root, steps }: Path): readonly Origin[] =>
    steps.reduce<readonly Origin[]>(
      (holders, step) => stepInto(holders, step && typeof step === "object" ? keyStep(follow(step)) : step),
      root !== "request" && root.owner === owner ? given(root.index) : [reached(root)],
    );
  return distinct(
    origins.flatMap((origin): readonly Origin[] => {
      if (origin.kind === "reached") return follow(origin.path);
      if (origin.kind === "passed") return passed(follow(origin.path));
      return [madeOf(() => substitute(passed([origin]), owner, given))];
    }),
  );
}
