// Random programs for the property test. Each has a few injectables in three files, and a main file that asks for all
// that it has. Most requests are aimed at an injectable that exists, so that many programs work or have one mistake.
import fc from "fast-check";

const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, value]) => ({ weight, arbitrary: fc.constant(value) })));
const rarely = (odds, ...values) => weighted([odds * values.length, undefined], ...values.map((value) => [1, value]));

const request = fc.record({
  target: fc.nat(100),
  /** It may lead back to its owner. */
  back: rarely(9, true),
  by: weighted([5, "type"], [4, "base"], [1, "qualifier"]),
  kind: weighted([8, "one"], [2, "list"], [2, "optional"], [2, "lazy"], [2, "provider"]),
  place: weighted([2, "parameter"], [1, "body"]),
  filter: rarely(9, { qualifier: "typo" }, { namespace: "other" }, { group: "g" }, { excludeGroups: ["g"] }),
});

const injectable = (dynamic) =>
  fc.record({
    form: weighted([7, "class"], [2, "factory"], [1, "async"], [1, "value"], [dynamic ? 1 : 0, "scopedValue"]),
    file: weighted([14, "loaded/a"], [8, "imported"], [1, "unreached"]),
    base: fc.nat(2),
    lifetime: weighted([5, undefined], [4, "singleton"], [1, "scoped"]),
    rank: rarely(1, "primary", "fallback"),
    qualifier: rarely(1, "x", "y"),
    namespace: rarely(8, "n"),
    group: rarely(3, "g"),
    needs: fc.array(request, { maxLength: 2 }),
    /** How main asks for it. */
    awaited: fc.boolean(),
    disguise: dynamic ? rarely(1, "when", "branch", "function", "values", "spread", "requests") : fc.constant(),
    present: weighted([2, true], [1, false]),
  });

/** With `dynamic`, some declarations and requests hide from the compiler. */
export const programs = (dynamic) =>
  fc.record({
    injectables: fc.array(injectable(dynamic), { minLength: 2, maxLength: 6 }),
    starts: rarely(2, true),
  });

/** Qualifiers carry the program's name, since a request with no type can see those of every program. */
function literal(name, options, hide = false) {
  const set = Object.entries(options).filter(([, value]) => value !== undefined);
  const text = ([key, value]) => JSON.stringify(key === "qualifier" ? `${name}.${value}` : value);
  return `{ ${set.map((pair) => `${pair[0]}: ${hide ? `opaque(${text(pair)})` : text(pair)}`).join(", ")} }`;
}

/** The parameter or the statement that makes a request, and the statement that uses its result later. */
function spell(name, all, owner, need, slot) {
  const later = all.length - owner - 1;
  if (!need.back && !later) return {};
  const index = need.back ? need.target % all.length : owner + 1 + (need.target % later);
  const { base, qualifier, namespace } = all[index];
  const untyped = need.by === "qualifier" && qualifier && need.kind === "one";
  const filters = { qualifier: need.by === "qualifier" ? qualifier : undefined, namespace, ...need.filter };
  const options = {
    ...filters,
    lazy: need.kind === "lazy" || undefined,
    optional: need.kind === "optional" || undefined,
  };
  const subject = need.by === "type" ? `t.T${index}` : `t.Base${base}`;
  const type = { list: `${subject}[]`, provider: `Provider<${subject}>` }[need.kind] ?? subject;
  const use = { lazy: `defer(() => ${slot}.tag);`, provider: `defer(() => ${slot}());` }[need.kind] ?? "";
  if (need.place === "parameter" && !untyped)
    return { parameter: `${slot}: Autowired<${type}, ${literal(name, options)}>`, use };
  const hide = all[owner].disguise === "requests" && !use;
  const written = literal(name, hide ? filters : options, hide);
  const argument = hide ? `{ ...${written}, optional: ${need.kind === "optional"} }` : written;
  return { statement: `const ${slot} = inject<${untyped ? "unknown" : type}>(${argument});`, use };
}

function declaration(name, all, index) {
  const { form, file, lifetime, rank, qualifier, namespace, group, needs, disguise, present } = all[index];
  const type = `t.T${index}`;
  const value = `{ tag: ${index} }`;
  if (form === "scopedValue")
    return `supplies.push(() => scopedValue<${type}>(${value}, ${literal(name, { qualifier })}));`;

  const known = { qualifier, namespace, group, ...(rank && { [rank]: true }), ...(lifetime && { [lifetime]: true }) };
  let options = literal(name, known, disguise === "values");
  if (disguise === "spread") options = `opaque(${options})`;
  if (disguise === "when") options = options.replace("{", `{ when: () => ${present},`);
  // The check also reads a file that never runs, so such a file asks for nothing.
  const spelled = (file === "unreached" ? [] : needs).map((need, at) => spell(name, all, index, need, `need${at}`));
  const parameters = spelled.flatMap((item) => item.parameter ?? []).join(", ");
  const body = spelled.map(({ statement = "", use = "" }) => statement + use).join(" ");
  const factory = `function make${index}(${parameters}) { ${body} return ${value}; }`;
  const text = {
    class: `@injectable(${options}) class C${index} implements ${type} { tag = ${index}; constructor(${parameters}) { ${body} } }`,
    factory: `injectableFactory<${type}>(${factory}, ${options});`,
    async: `injectableFactory<${type}>(async ${factory}, ${options});`,
    value: `injectableValue<${type}>(${value}, ${options});`,
  }[form];
  if (disguise === "branch") return `if (opaque(${present})) { ${text} }`;
  if (disguise === "function") return `function add${index}() { ${text} } if (opaque(${present})) add${index}();`;
  return text;
}

function firstRequest(name, { form, file, namespace, awaited, disguise, present }, index) {
  if (file === "unreached" || form === "scopedValue") return [];
  const optional = (["when", "branch", "function"].includes(disguise) && !present) || undefined;
  const call = awaited || form === "async" ? "injectAsync" : "inject";
  return `() => ${call}<t.T${index}>(${literal(name, { namespace, optional })})`;
}

const header = (
  up,
) => `import { inject, injectAsync, injectable, injectableFactory, injectableValue, loadInjectionContainer, scopedValue, startContainer } from "typewire";
import type { Autowired, Provider } from "typewire";
import { defer, opaque, supplies } from "${up}/../driver";
import type * as t from "${up}/types";`;

/** The source files of a program, in the folder src/`name`. */
export function sources(name, { injectables: all, starts }) {
  const declared = (file) => all.flatMap((item, index) => (item.file === file ? declaration(name, all, index) : []));
  const files = {
    types: [
      ...[0, 1, 2].map((base) => `export interface Base${base} { tag: number }`),
      ...all.map(({ base }, index) => `export interface T${index} extends Base${base} {}`),
    ],
    "loaded/a": [header(".."), ...declared("loaded/a")],
    imported: [header("."), ...declared("imported")],
    ...(declared("unreached").length && { unreached: [header("."), ...declared("unreached")] }),
    main: [
      header("."),
      `import "./imported"; loadInjectionContainer("./loaded");`,
      `export const start = () => ${starts ? "startContainer()" : "{}"};`,
      `export const requests = [${all.flatMap((item, index) => firstRequest(name, item, index)).join(", ")}];`,
    ],
  };
  return Object.fromEntries(Object.entries(files).map(([file, lines]) => [`src/${name}/${file}.ts`, lines.join("\n")]));
}

/**
 * Runs the programs that its arguments name, and prints the codes of the errors of each. It makes each request, and
 * uses each lazy proxy and Provider. What is awaited may come in any order, so only the last of several rounds counts.
 */
export const driver = `
import { InjectionError, withScope } from "typewire";
import { resetInjectionContainer } from "typewire/testing";

export const opaque = <T>(value: T) => value as T extends string ? string : T extends boolean ? boolean : T;
export const supplies: (() => void)[] = [];
const deferred: { depth: number; use: () => unknown }[] = [];
let depth = 0;
export function defer(use: () => unknown): void {
  if (depth < 5) deferred.push({ depth: depth + 1, use });
}

async function failuresOf(name: string): Promise<string[]> {
  resetInjectionContainer();
  supplies.length = deferred.length = 0;
  const { start, requests } = module.require("./" + name + "/main");
  const codes = new Set<string>();
  const attempt = async (step: () => unknown) => {
    try { await step(); } catch (error) { codes.add(error instanceof InjectionError ? error.code : String(error)); }
  };
  await withScope(async () => {
    for (const supply of supplies) supply();
    for (let round = 0; round <= requests.length; round++) {
      codes.clear();
      depth = 0;
      for (const step of [start, ...requests]) await attempt(step);
      if (round < requests.length) continue;
      for (const item of deferred) { depth = item.depth; await attempt(item.use); }
    }
  });
  return [...codes];
}

async function main(): Promise<void> {
  const results: Record<string, string[]> = {};
  for (const name of process.argv.slice(2)) results[name] = await failuresOf(name);
  console.log(JSON.stringify(results));
}
setImmediate(main);
`;
