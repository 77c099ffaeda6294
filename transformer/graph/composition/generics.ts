// Closes generic injectables for the types that are asked for, with the runtime's own matching.
import { typeName } from "../../../runtime/core/errors";
import { closer } from "../../../runtime/ids/close";
import type { Close } from "../../../runtime/ids/close";
import { argumentsFor, completeArguments, matchId, outerName } from "../../../runtime/ids/match";
import type { FileFacts, InjectableFact, Shape } from "../../model/facts";
import { isTemplate } from "../../model/facts/shape-walks";
import { append, cached } from "../../model/collections/maps";
import { bindingOf } from "../resolution/bindings";
import type { Binding } from "../resolution/bindings";

/** A shape with each of its ids passed through `change`. An `open` one has type parameters of its own. */
export function mapIds(shape: Shape, change: Close): Shape {
  const inner = (part: Shape): Shape => mapIds(part, change);
  switch (shape.kind) {
    case "request":
    case "list": {
      const { id, all, wildcard, options } = shape;
      const closed = id && change(id);
      const wider = wildcard && isTemplate(id!) ? change(wildcard, true) : wildcard;
      return {
        ...shape,
        id: closed,
        all: all?.map((member) => change(member)),
        wildcard: wider === closed ? undefined : wider,
        options: options.was ? { ...options, was: change(options.was) } : options,
      };
    }
    case "either":
      return { ...shape, first: inner(shape.first), second: inner(shape.second) };
    case "members":
      return { ...shape, members: shape.members.map((member) => ({ ...member, shape: inner(member.shape) })) };
    case "typeKey":
    case "wrapped":
      return { ...shape, id: change(shape.id) };
    case "given":
      return { ...shape, type: change(shape.type) };
    case "open":
      return shape;
    case "provider":
    case "providers":
      return {
        ...shape,
        inner: inner(shape.inner),
        passes: shape.passes?.map((item) => ({ ...item, type: change(item.type) })),
      };
    default:
      return { ...shape, inner: inner(shape.inner) };
  }
}

/** The request that the body of a generic class makes while `owner` is built. Absent if the arguments are not known. */
export function closeFor(shape: Shape, owner: InjectableFact | undefined): Shape | undefined {
  if (shape.kind !== "open") return shape;
  for (const id of owner && !owner.generic ? owner.types : []) {
    const args = matchId(shape.owner, id);
    if (args) return mapIds(shape.inner, closer(args));
  }
  return undefined;
}

/** A type argument that fails the constraint of a generic injectable. */
export interface Refusal {
  readonly binding: Binding;
  readonly parameter: string;
  readonly argument: string;
}

export class Generics {
  readonly #byName = new Map<string, Binding[]>();
  readonly #closed = new Map<InjectableFact, Map<string, Binding>>();
  readonly #unmet = new Set<string>();

  constructor(files: readonly FileFacts[]) {
    for (const { bound, types } of files.flatMap((file) => file.unmet ?? [])) {
      for (const id of types) this.#unmet.add(`${bound}\n${id}`);
    }
  }

  /** Files a generic injectable under some of its templates. */
  add(binding: Binding, templates: readonly string[]): void {
    for (const name of new Set(templates.map(outerName))) append(this.#byName, name, { ...binding, types: templates });
  }

  /** The injectables that can be closed to `id`, each as it then is. `refused` gains those that a constraint stops. */
  closedTo(id: string, refused?: Refusal[]): Binding[] {
    if (!this.#byName.size) return [];
    const open = [...new Set([outerName(id), ""])].flatMap((name) => this.#byName.get(name) ?? []);
    return open.flatMap((binding) => {
      const { parameters } = binding.injectable!.generic!;
      const args = argumentsFor({ types: binding.types, parameters }, id, (bound, argument) => {
        if (!this.#unmet.has(`${bound}\n${argument}`)) return false;
        refused?.push({ binding, parameter: parameters.find((item) => item.bound === bound)!.name, argument });
        return true;
      });
      return args ? this.#close(binding, args) : [];
    });
  }

  /** Those whose defaults close them: all that a request with no type can get. */
  closedByDefault(): Binding[] {
    return [...this.#byName.values()].flat().flatMap((binding) => {
      const args = completeArguments([], binding.injectable!.generic!.parameters, () => false);
      return args ? this.#close(binding, args) : [];
    });
  }

  #close({ injectable, file }: Binding, args: readonly string[]): Binding {
    const origin = injectable!;
    const known = cached(this.#closed, origin, () => new Map<string, Binding>());
    return cached(known, args.join("\n"), () => {
      const change = closer(args);
      const types = origin.types.map((template) => change(template));
      const written = args.length ? `<${args.map((id) => typeName(id)).join(",")}>` : "";
      // A factory with no name of its own goes by its type.
      const typed = origin.types.length > 0 && origin.name.replace(/<.*/, "") === typeName(outerName(origin.types[0]));
      const closed: InjectableFact = {
        ...origin,
        name: typed ? typeName(types[0]) : origin.name + written,
        types,
        needs: origin.needs.map((need) => need && { ...need, shape: mapIds(need.shape, change) }),
        wraps: origin.wraps && change(origin.wraps),
        generic: undefined,
      };
      return { ...bindingOf(closed, file), origin, typeArguments: args };
    });
  }
}
