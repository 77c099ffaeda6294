// What a value of one file's flow summary is in the whole program. Nothing is worked out until it is asked for.
import { cached } from "../collections/maps";
import type { FileFacts } from "../facts";
import type { Members as MemberList, Value, ValueRef } from "../flow";
import type { Definition, FunctionCode } from "./code";
import { Members } from "./members";
import { Names } from "./names";

type ObjectValue = Extract<Value, { kind: "object" }>;

export type Target =
  | { readonly kind: "unknown" }
  /** A function or a class. If it is `open`, it may also be a subclass. A `method` was found as a member of a class. */
  | { readonly kind: "function"; readonly code: FunctionCode; readonly open?: boolean; readonly method?: boolean }
  | { readonly kind: "instance"; readonly code: FunctionCode; readonly open?: boolean }
  /** An instance of a type that is known only by its name. */
  | { readonly kind: "typed"; readonly type: string }
  | { readonly kind: "object"; readonly file: FileFacts; readonly value: ObjectValue }
  /** An array that starts with these elements, or for `either` one of them or of what is added later. */
  | { readonly kind: "array" | "either"; readonly file: FileFacts; readonly items: readonly ValueRef[] }
  | { readonly kind: "module"; readonly file: FileFacts }
  /** A member that is known only by its name, or with no name by the type of its receiver. */
  | { readonly kind: "member"; readonly name?: string; readonly type?: string }
  /** It is the platform's or another package's. `path` is a global or a specifier, then members, and `MADE` for each call. */
  | { readonly kind: "foreign"; readonly path: readonly string[]; readonly global: boolean };

export const MADE = "()";
const UNKNOWN: Target = { kind: "unknown" };
const DATA: Target = { kind: "foreign", path: [MADE], global: true };
const GLOBAL_OBJECT = ["globalThis", "global", "window"];

export class Targets {
  readonly names: Names;
  readonly members: Members;
  readonly #known = new Map<FileFacts, (Target | undefined)[]>();
  readonly #arguments = new Map<FunctionCode, readonly Target[]>();

  constructor(files: readonly FileFacts[]) {
    this.names = new Names(files);
    this.members = new Members(files);
  }

  /** Says what a function is always given. It must be said before anything is asked about that function's body. */
  assume(code: FunctionCode, args: readonly Target[]): void {
    this.#arguments.set(code, args);
  }

  of(file: FileFacts, ref: ValueRef): Target {
    const known = cached(this.#known, file, () => new Array<Target | undefined>(file.flow!.values.length));
    if (known[ref]) return known[ref];
    // A value may be defined in terms of itself.
    known[ref] = UNKNOWN;
    return (known[ref] = this.#resolve(file, file.flow!.values[ref]));
  }

  /** The function or the class that a value is, if that is known. */
  functionOf(target: Target): FunctionCode | undefined {
    const found = (target.kind === "module" && this.#assigned(target.file)) || target;
    return found.kind === "function" ? found.code : undefined;
  }

  #assigned(file: FileFacts): Target | undefined {
    const ref = file.flow?.assigned;
    return ref === undefined ? undefined : this.of(file, ref);
  }

  #resolve(file: FileFacts, value: Value): Target {
    const functions = this.members.functionsOf(file);
    switch (value.kind) {
      case "unknown":
        return UNKNOWN;
      case "data":
        return DATA;
      case "global":
        return { kind: "foreign", path: GLOBAL_OBJECT.includes(value.name) ? [] : [value.name], global: true };
      case "variable":
        return this.of(file, this.names.variable(file, value.name)?.value ?? 0);
      case "module": {
        const module = this.names.fileAt(value.file);
        if (module) return { kind: "module", file: module };
        const name = value.specifier.replace(/^node:/, "");
        return { kind: "foreign", path: [name], global: name === "process" };
      }
      case "function":
        return { kind: "function", code: functions[value.index] };
      case "external": {
        const code = this.members.byId(value.id);
        return code ? { kind: "function", code } : DATA;
      }
      case "parameter":
        return this.#arguments.get(functions[value.function])?.[value.index] ?? UNKNOWN;
      case "this":
        return { kind: value.static ? "function" : "instance", code: functions[value.index], open: true };
      case "typed":
        return this.#typed(file, value.type, this.of(file, value.of));
      case "object":
        return { kind: "object", file, value };
      case "array":
      case "either":
        return { ...value, file };
      case "member": {
        const member = this.memberOf(this.of(file, value.of), value.name);
        return member.kind === "function" && member.code.flow.accessor ? this.resultOf(member) : member;
      }
      case "result":
        return this.#resultOfCall(file, value.of);
      case "instance": {
        const type = this.of(file, value.of);
        const code = this.functionOf(type);
        if (code?.flow.class) return { kind: "instance", code, open: type.kind === "function" && type.open };
        return type.kind === "foreign" ? { ...type, path: [...type.path, MADE] } : UNKNOWN;
      }
    }
  }

  #typed(file: FileFacts, type: string, known: Target): Target {
    if (!["unknown", "member", "foreign", "either"].includes(known.kind)) return known;
    const code = this.functionOf(this.of(file, this.names.variable(file, type)?.value ?? 0));
    return code?.flow.class ? { kind: "instance", code, open: true } : { kind: "typed", type };
  }

  #resultOfCall(file: FileFacts, callee: ValueRef): Target {
    const value = file.flow!.values[callee];
    const bound = value.kind === "member" && value.name === "bind" ? this.of(file, value.of) : undefined;
    return bound?.kind === "function" || bound?.kind === "member" ? bound : this.resultOf(this.of(file, callee));
  }

  resultOf(callee: Target): Target {
    const code = this.functionOf(callee);
    if (code) return this.of(code.file, code.flow.returns ?? 0);
    // A collection, `Object.freeze` or `withScope` may hand back what the project gave it.
    if (callee.kind !== "foreign" || callee.global || callee.path.includes("withScope")) return UNKNOWN;
    return { ...callee, path: [...callee.path, MADE] };
  }

  /** A member as it is declared, so a getter is the function and not what that gives. With no name it is computed. */
  memberOf(owner: Target, name: string | undefined): Target {
    const byName: Target = name === undefined ? UNKNOWN : { kind: "member", name };
    switch (owner.kind) {
      case "module":
        return name === undefined ? UNKNOWN : this.#exported(owner.file, name);
      case "foreign":
        if (name === "default" && owner.path.length === 1) return owner;
        // What a proxy does for any member is in a method of its handler.
        if (owner.path[0] === "Proxy") return { kind: "member", name: "get" };
        return name === undefined ? UNKNOWN : { ...owner, path: [...owner.path, name] };
      case "array":
        return name === undefined ? { ...owner, kind: "either" } : this.memberOf(DATA, name);
      case "typed":
        return { kind: "member", name, type: owner.type };
      case "object":
        return (name !== undefined && this.#ofObject(owner.file, owner.value, name)) || byName;
      case "function":
      case "instance":
        return owner.code.flow.class ? this.#ofClass(owner, name) : byName;
      default:
        return byName;
    }
  }

  #find(file: FileFacts, members: MemberList, name: string): Target | undefined {
    const found = members.filter((member) => member[0] === name).map(([, ref]) => this.of(file, ref));
    // A setter is found by its name, where it is assigned to.
    const last = found.findLast((target) => target.kind !== "function" || target.code.flow.accessor !== "set");
    // A member that starts as `null` gets its value elsewhere.
    return last === DATA && this.members.isSlot(name) ? { kind: "member", name } : last;
  }

  #ofObject(file: FileFacts, value: ObjectValue, name: string): Target | undefined {
    const spread = (value.spreads ?? []).map((ref) => this.of(file, ref)).filter((target) => target.kind === "object");
    return [{ file, value }, ...spread]
      .map((object) => this.#find(object.file, object.value.members, name))
      .find(Boolean);
  }

  #ofClass({ kind, code, open }: Extract<Target, { kind: "function" | "instance" }>, name: string | undefined): Target {
    const type = code.flow.name;
    const byType: Target = { kind: "member", name, type };
    if (name === undefined) return byType;
    const below = open && type !== undefined ? this.members.familyOf(type).below : undefined;
    const overrides = ({ flow: { owner } }: FunctionCode): boolean => owner !== type && below!.has(owner ?? "");
    if (below && below.size > 1 && this.members.named(name).some(overrides)) return byType;
    const lineage = new Set([code]);
    for (const { file, flow } of lineage) {
      const { members, statics, base } = flow.class!;
      const found = this.#find(file, kind === "function" ? statics : members, name);
      if (found) return found.kind === "function" ? { ...found, method: true } : found;
      const inherited = base === undefined ? UNKNOWN : this.of(file, base);
      if (inherited.kind === "foreign" && !this.members.named(name).length)
        return { ...inherited, path: [...inherited.path, MADE, name] };
      const next = this.functionOf(inherited);
      if (next?.flow.class) lineage.add(next);
    }
    return byType;
  }

  /** The file that has an export itself, after the files that pass it on with `export *`. */
  #route(module: FileFacts, name: string): { files: FileFacts[]; value?: ValueRef } {
    const files = new Set([module]);
    for (const file of files) {
      const found = this.names.exportsOf(file).get(name);
      if (found && "value" in found) return { files: [...files], value: found.value };
      if (found) files.add(found.from);
    }
    return { files: [] };
  }

  #exported(module: FileFacts, name: string): Target {
    const assigned = this.#assigned(module);
    if (assigned) return name === "default" ? assigned : this.memberOf(assigned, name);
    const { files, value } = this.#route(module, name);
    // A manifest lists only the exports that lead to a request.
    return value === undefined
      ? { kind: "foreign", path: [module.module, name], global: false }
      : this.of(files.at(-1)!, value);
  }

  /** What must have been evaluated for a name or an export to be read: each re-export on the way, then its definition. */
  definitionsOf(start: FileFacts, ref: ValueRef): Definition[] {
    const found: Definition[] = [];
    const seen = new Set<Value>();
    const passOn = (file: FileFacts, from: FileFacts, name: string): void => {
      const index = this.names.stepOf(file, from.file);
      if (index !== undefined) found.push({ file, index, name, early: "absent" });
    };
    for (let file = start, value = file.flow!.values[ref], exported = false; !seen.has(value);) {
      seen.add(value);
      if (value.kind === "variable") {
        const { name } = value;
        const variable = this.names.variable(file, name);
        const index = this.names.stepOf(file, name);
        if (variable?.early && index !== undefined) return [...found, { file, index, name, early: variable.early }];
        [value, exported] = [file.flow!.values[variable?.value ?? 0], false];
      } else if (value.kind === "member" && value.name !== undefined) {
        const { name } = value;
        const module = this.of(file, value.of);
        if (module.kind !== "module") break;
        if (exported) passOn(file, module.file, name);
        const route = this.#route(module.file, name);
        if (route.value === undefined) break;
        route.files.slice(1).forEach((from, at) => passOn(route.files[at], from, name));
        file = route.files.at(-1)!;
        [value, exported] = [file.flow!.values[route.value], true];
      }
    }
    return found;
  }
}
