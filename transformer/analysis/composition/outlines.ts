// A constraint as plain data, for where the checker cannot compare with it: it is in another package, or it mentions a
// type parameter. An outline leaves out what it cannot say, so a type that fails it is certain to fail the constraint.
import type { Compiler, Type } from "../../compiler/compiler";
import type { Outline } from "../../model/facts";
import { byCodeUnit } from "../../model/source/paths";

const MAX_DEPTH = 3;
const MAX_MEMBERS = 40;
const SAMPLES: Readonly<Record<string, unknown>> = {
  string: "",
  number: 0,
  boolean: true,
  bigint: 0n,
  symbol: Symbol(),
};

function isPlatforms(compiler: Compiler, type: Type): boolean {
  const view = compiler.view(type);
  const [declaration] = view.kind === "named" ? compiler.declarationsOf(view.symbol) : [];
  return declaration !== undefined && compiler.isDefaultLibrary(declaration.getSourceFile());
}

/** The members of a platform's type differ between compilers, so only its oldest few are outlined. */
const LASTING = new Set(["length", "getTime", "message", "then", "has", "test"]);

export function outlineOf({ compiler }: { readonly compiler: Compiler }, type: Type, depth = 0): Outline {
  const view = compiler.view(type);
  const inner = (part: Type, by = 0): Outline => outlineOf({ compiler }, part, depth + by);
  const sorted = (parts: readonly Type[]): Outline[] =>
    parts.map((part) => inner(part)).sort((a, b) => byCodeUnit(JSON.stringify(a), JSON.stringify(b)));
  switch (view.kind) {
    case "intrinsic":
      return ["any", "unknown", "never", "error"].includes(view.name)
        ? {}
        : { is: view.name.replace("void", "undefined") };
    case "literal":
      return { is: typeof view.value, value: String(view.value) };
    case "enum":
      return { some: [{ is: "string" }, { is: "number" }] };
    case "pattern":
      return { is: "string" };
    case "union":
      return { some: sorted(view.members) };
    case "intersection":
      return { every: sorted(view.members) };
    case "parameter":
    case "generic":
      return {};
    default: {
      if (depth >= MAX_DEPTH) return {};
      const platforms = view.kind === "tuple" || isPlatforms(compiler, type);
      const members = compiler
        .properties(type)
        .filter(({ name }) => (platforms ? LASTING.has(name) : /^(?!__[@#])[\w$-]+$/.test(name)))
        .sort((a, b) => byCodeUnit(a.name, b.name))
        .slice(0, MAX_MEMBERS)
        .map(({ name, type, optional }) => ({
          name,
          ...(optional && { optional }),
          ...(platforms ? {} : inner(type, 1)),
        }));
      return members.length ? { members } : {};
    }
  }
}

/** The primitive that a type's values are, `object`, or nothing if that is not certain. */
function kindOf(compiler: Compiler, type: Type): { is: string; value?: string } | undefined {
  const view = compiler.view(type);
  if (view.kind === "literal") return { is: typeof view.value, value: String(view.value) };
  if (view.kind === "pattern") return { is: "string" };
  if (view.kind === "enum")
    return view.value === undefined ? undefined : { is: typeof view.value, value: String(view.value) };
  if (view.kind === "intrinsic") return ["any", "never", "error"].includes(view.name) ? undefined : { is: view.name };
  if (view.kind === "parameter" || view.kind === "generic") return undefined;
  if (view.kind !== "intersection") return { is: "object" };
  return (
    view.members.map((member) => kindOf(compiler, member)).find((kind) => kind?.is !== "object") ?? { is: "object" }
  );
}

/** False only if no value of `type` can be relied on to fit `outline`. */
export function mayFit(compiler: Compiler, type: Type, outline: Outline): boolean {
  const view = compiler.view(type);
  if (view.kind === "union") return view.members.every((member) => mayFit(compiler, member, outline));
  const kind = kindOf(compiler, type);
  if (!kind) return true;
  // A `boolean` is the union of its two literals, and so fits neither alone.
  if (outline.some) {
    const wide = kind.is === "boolean" && outline.some.some((part) => part.is === "boolean");
    return wide || outline.some.some((part) => mayFit(compiler, type, part));
  }
  if (outline.every) return outline.every.every((part) => mayFit(compiler, type, part));
  if (!compiler.settings.strictNullChecks && ["null", "undefined"].includes(kind.is)) return true;
  if (outline.is)
    return outline.is === kind.is.replace("void", "undefined") && (outline.value ?? kind.value) === kind.value;
  if (!outline.members) return true;
  const properties = new Map(compiler.properties(type).map((property) => [property.name, property]));
  const callable = compiler.signatures(type, "call").length + compiler.signatures(type, "construct").length > 0;
  const builtIn: object = Object(SAMPLES[kind.is] ?? (callable ? Function : {}));
  return outline.members.every((member) => {
    const property = properties.get(member.name);
    if (!property) return member.optional === true || member.name in builtIn;
    return (member.optional === true || !property.optional) && mayFit(compiler, property.type, member);
  });
}
