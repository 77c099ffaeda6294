// The functions of a program by id, and its methods by name: what a call can mean if its receiver is not known.
import { append, cached } from "../collections/maps";
import { reach } from "../collections/traversal";
import type { FileFacts } from "../facts";
import type { FunctionCode } from "./code";

const NONE: never[] = [];

/** The names of the types that a type extends or implements, and of those that extend or implement it. Both have its own. */
export interface Family {
  readonly above: ReadonlySet<string>;
  readonly below: ReadonlySet<string>;
}

export class Members {
  readonly #functions = new Map<FileFacts, readonly FunctionCode[]>();
  readonly #byId = new Map<string, FunctionCode>();
  readonly #byName = new Map<string, FunctionCode[]>();
  readonly #byOwner = new Map<string, FunctionCode[]>();
  readonly #classes = new Map<string, FunctionCode[]>();
  readonly #subtypes = new Map<string, string[]>();
  readonly #families = new Map<string, Family>();
  readonly #slots = new Set<string>();
  readonly #accessors = new Set<string | undefined>();

  constructor(files: readonly FileFacts[]) {
    for (const file of files) {
      const functions = (file.flow?.functions ?? NONE).map(
        (flow, index) => ({ tag: "function", file, index, flow }) as const,
      );
      this.#functions.set(file, functions);
      for (const code of functions) this.#add(code);
      for (const name of file.flow?.slots ?? NONE) this.#slots.add(name);
    }
  }

  #add(code: FunctionCode): void {
    const { id, name, member, accessor, owner, class: shape } = code.flow;
    this.#byId.set(id, code);
    if (accessor) this.#accessors.add(member);
    // A fake in a test is no reason to order or to refuse the program.
    if (code.file.test) return;
    if (member !== undefined) append(this.#byName, member, code);
    if (owner !== undefined) append(this.#byOwner, owner, code);
    if (!shape) return;
    append(this.#classes, name ?? id, code);
    for (const base of shape.heritage) append(this.#subtypes, base, name ?? id);
  }

  functionsOf(file: FileFacts): readonly FunctionCode[] {
    return this.#functions.get(file)!;
  }

  byId(id: string): FunctionCode | undefined {
    return this.#byId.get(id);
  }

  named(name: string): readonly FunctionCode[] {
    return this.#byName.get(name) ?? NONE;
  }

  /** Whether some getter or setter has this name. */
  isAccessor(name: string): boolean {
    return this.#accessors.has(name);
  }

  /** Whether some property of this name is given a function that is written elsewhere. */
  isSlot(name: string): boolean {
    return this.#slots.has(name);
  }

  familyOf(type: string): Family {
    return cached(this.#families, type, () => ({
      above: reach([type], (name) => (this.#classes.get(name) ?? NONE).flatMap(({ flow }) => flow.class!.heritage)),
      below: reach([type], (name) => this.#subtypes.get(name) ?? NONE),
    }));
  }

  /** The methods and accessors of the classes that have these names. */
  ofTypes(types: Iterable<string>): FunctionCode[] {
    return [...types].flatMap((type) => this.#byOwner.get(type) ?? NONE);
  }

  subclassesOf(type: string): FunctionCode[] {
    return [...this.familyOf(type).below].flatMap((name) => (name === type ? NONE : (this.#classes.get(name) ?? NONE)));
  }
}
