// Random programs of generics, wrappers, aliases and maps. Each main file asks for all that it declares, so the run
// meets every mistake that the check may report.
import fc from "fast-check";

const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, value]) => ({ weight, arbitrary: fc.constant(value) })));

const need = fc.record({
  /** How many families further down it asks. With none it asks for its own. */
  distance: weighted([1, 0], [8, 1], [4, 2]),
  argument: weighted([5, "own"], [2, "A"], [1, "B"]),
  kind: weighted([8, "one"], [2, "list"], [1, "any"], [1, "keyed"], [2, "optional"], [1, "member"]),
  place: weighted([3, "parameter"], [1, "field"]),
});

const injectable = fc.record({
  role: weighted([6, "plain"], [2, "wrapper"], [1, "aliased"]),
  argument: weighted([4, "T"], [2, "A"], [1, "B"]),
  lifetime: weighted([5, undefined], [3, "singleton"], [1, "scoped"]),
  rank: weighted([4, undefined], [2, "primary"], [1, "fallback"]),
  qualifier: weighted([1, undefined], [2, "x"], [2, "y"]),
  needs: fc.array(need, { maxLength: 1 }),
});

const FAMILIES = 3;

/** For each family, an interface `F0<T>`, the injectables that provide it. */
export const programs = fc.array(fc.array(injectable, { minLength: 1, maxLength: 3 }), {
  minLength: FAMILIES,
  maxLength: FAMILIES,
});

/** The parameter or the field that makes a request. */
function spell({ distance, argument, kind, place }, family, own, isWrapper) {
  const target = family + (distance || Number(isWrapper));
  if (target >= FAMILIES) return {};
  const one = `F${target}<${argument === "own" ? own : argument}>`;
  if (kind === "member") return { parameter: `{ one }: { one: ${one} }` };
  const type =
    { list: `${one}[]`, any: `F${target}<any>[]`, keyed: `Keyed<${one}>`, optional: `${one} | undefined` }[kind] ?? one;
  return place === "field" ? { field: `need = inject<${type}>();` } : { parameter: `need: ${type}` };
}

/** The declaration of an injectable, and the requests that are certain to build it if anything can. */
function declare({ role, argument: given, lifetime, rank, qualifier, needs }, family, name) {
  const argument = role === "aliased" && given === "T" ? "A" : given;
  const provided = `F${family}<${argument}>`;
  const spelled = needs.map((item) => spell(item, family, argument, role === "wrapper"));
  const parameters = [
    ...(role === "wrapper" ? [`inner: ${provided}`] : []),
    ...spelled.flatMap((item) => item.parameter ?? []),
  ];
  const selecting = JSON.stringify({ qualifier, primary: rank === "primary" });
  const own = { [lifetime]: lifetime && true, fallback: rank === "fallback" };
  const options = { plain: { ...own, ...JSON.parse(selecting) }, wrapper: { wraps: true }, aliased: own }[role];
  const head = `class ${name}${argument === "T" ? "<T>" : ""}${role === "aliased" ? "" : ` implements ${provided}`}`;
  const body = `${spelled.map((item) => item.field ?? "").join("")} constructor(${parameters.join(", ")}) {}`;
  const alias = role === "aliased" ? ` injectableAlias<${provided}, ${name}>(${selecting});` : "";
  const closed = argument === "T" ? "A" : argument;
  return {
    text: `@injectable(${JSON.stringify(options)}) ${head} { ${body} }${alias}`,
    request: role === "wrapper" ? `F${family}<${closed}>[]` : `${name}${argument === "T" ? "<A>" : ""}`,
  };
}

/** A main file in the form that the driver of ../generated.mjs runs. */
export function sources(name, families) {
  const declared = families.flatMap((all, family) => all.map((item, at) => declare(item, family, `C${family}${at}`)));
  const requests = [...declared.map(({ request }) => request), "F0<A> | undefined"];
  const lines = [
    `import { inject, injectable, injectableAlias, loadInjectionContainer, type Keyed } from "typewire";`,
    `class A { a = 1 } class B { b = 1 } ${families.map((_all, family) => `interface F${family}<T> {}`).join(" ")}`,
    ...declared.map(({ text }) => text),
    `loadInjectionContainer(".");`,
    `export const start = () => {};`,
    `export const requests = [${requests.map((type) => `() => inject<${type}>()`).join(", ")}];`,
  ];
  return { [`src/${name}/main.ts`]: lines.join("\n") };
}
