// A small project as a state, and edits of that state. Each edit touches as few files as it can, so that the files whose
// output it changes are mostly ones that tsc sees no reason to emit again.
import fc from "fast-check";

const PORTS = ["A", "B", "C", "D"];
const HOMES = ["north", "south", "east"];
const FOLDERS = ["services", "services/deep", "unloaded"];
/** The ways in which a service comes to name a type. */
const ROUTES = {
  barrel: [`import type { B } from "@ports";`, "B"],
  picked: [`import type { Picked } from "@picked";`, "Picked"],
  importType: ["", `import("@picked").Picked`],
  global: ["", "Ambient"],
  declarationFile: [`import type { Declared } from "@declared";`, "Declared"],
};

export const START = {
  name: "app",
  graph: "error",
  homes: { A: "north", B: "north", C: "south", D: "east" },
  bases: { A: [], B: ["A"], C: [], D: [] },
  picked: "A",
  shadowed: undefined,
  ambient: "B",
  baseNeeds: ["C"],
  baseCalls: false,
  alias: "Pool",
  made: "A",
  padding: {},
  bodies: {},
  services: Object.fromEntries(
    Object.keys(ROUTES).map((route, at) => [at, { folder: "services", file: `s${at}`, route, derived: at % 2 === 0 }]),
  ),
};

const port = fc.constantFrom(...PORTS);
const slot = fc.nat(6);
const service = fc.record({
  folder: fc.constantFrom(...FOLDERS),
  route: fc.constantFrom(...Object.keys(ROUTES)),
  derived: fc.boolean(),
});
const PADDED = ["src/base.ts", "src/make.ts", "src/main.ts", "src/ports.ts"];

/** For each kind of edit, its arguments and what it does to the state. */
const EDITS = {
  addService: [[slot, service], (state, at, item) => (state.services[at] = { ...item, file: `s${at}` })],
  deleteService: [[slot], (state, at) => at > 0 && delete state.services[at]],
  renameService: [
    [slot, fc.constantFrom(...FOLDERS), fc.constantFrom("a", "z")],
    (state, at, folder, letter) =>
      at > 0 && state.services[at] && Object.assign(state.services[at], { folder, file: letter + at }),
  ],
  repointBarrel: [[port], (state, name) => (state.picked = name)],
  shadowBarrel: [[fc.option(port, { nil: undefined, freq: 2 })], (state, name) => (state.shadowed = name)],
  moveType: [[port, fc.constantFrom(...HOMES)], (state, name, home) => (state.homes[name] = home)],
  changeBases: [
    [port, fc.subarray(PORTS)],
    (state, name, all) => (state.bases[name] = all.filter((base) => base < name)),
  ],
  changeConstructor: [[fc.subarray(PORTS)], (state, names) => (state.baseNeeds = names)],
  changeConstructorBody: [[], (state) => (state.baseCalls = !state.baseCalls)],
  changeGlobal: [[port], (state, name) => (state.ambient = name)],
  changeInferredType: [[port], (state, name) => (state.made = name)],
  renameAlias: [[], (state) => (state.alias += "s")],
  changePluginOptions: [[], (state) => (state.graph = state.graph === "off" ? "error" : "off")],
  renamePackage: [[], (state) => (state.name += "2")],
  shiftLines: [[fc.constantFrom(...PADDED)], (state, file) => (state.padding[file] = (state.padding[file] ?? 0) + 1)],
  changeBody: [
    [fc.constantFrom("base", "make", 0, 1)],
    (state, key) => (state.bodies[key] = (state.bodies[key] ?? 0) + 1),
  ],
};

/** Every kind of edit but those of `without`, `rounds` times each, shuffled and with random arguments. */
export function randomEdits(seed, { rounds = 1, without = [] } = {}) {
  const kinds = Object.keys(EDITS).filter((kind) => !without.includes(kind));
  const all = Array.from({ length: rounds }, () => kinds).flat();
  const sequence = fc
    .shuffledSubarray(all, { minLength: all.length })
    .chain((order) => fc.tuple(...order.map((kind) => fc.tuple(fc.constant(kind), ...EDITS[kind][0]))));
  return fc.sample(sequence, { seed, numRuns: 1, unbiased: true })[0];
}

export function applyEdit(state, [kind, ...args]) {
  const next = structuredClone(state);
  EDITS[kind][1](next, ...structuredClone(args));
  return next;
}

function serviceSource(state, at, { route, derived }) {
  const [imports, type] = ROUTES[route];
  return `import { inject, injectable } from "typewire";
    ${derived ? `import { Base } from "@base";` : ""}
    ${imports}
    type Port = ${type};
    @injectable export class Service${at} ${derived ? "extends Base" : ""} implements Port {
      tag = "";
      count() { return ${state.bodies[at] ?? 0}; }
      other(): void { inject<Port>(); }
    }`;
}

function typeSources({ homes, bases }) {
  const home = (name) => {
    const declared = PORTS.filter((item) => homes[item] === name).map((item) => {
      const extended = bases[item].map((base) => `ports.${base}`).join(", ");
      return `export interface ${item} ${extended && `extends ${extended}`} { tag: string }`;
    });
    return [`src/types/${name}.ts`, [`import type * as ports from "@ports";`, ...declared].join("\n")];
  };
  const exported = PORTS.map((name) => `export type { ${name} } from "./types/${homes[name]}";`);
  return { ...Object.fromEntries(HOMES.map(home)), "src/ports.ts": exported.join("\n") };
}

function tsconfig({ graph }, compilerOptions) {
  const paths = Object.fromEntries(
    ["ports", "picked", "base", "declared"].map((name) => [`@${name}`, [`./src/${name}`]]),
  );
  return {
    compilerOptions: {
      target: "es2022",
      lib: ["es2015", "esnext.disposable"],
      module: "nodenext",
      types: [],
      strict: true,
      skipLibCheck: true,
      rootDir: "src",
      outDir: "dist",
      paths,
      plugins: [{ transform: "typewire/transformer", transformProgram: true, graph }],
      ...compilerOptions,
    },
    include: ["src"],
  };
}

/** The files of the project in a state. */
export function filesOf(state, compilerOptions) {
  const { baseNeeds, bodies, shadowed } = state;
  const services = Object.entries(state.services).map(([at, item]) => [
    `src/${item.folder}/${item.file}.ts`,
    serviceSource(state, at, item),
  ]);
  const files = {
    "package.json": JSON.stringify({ name: state.name, type: "commonjs" }),
    "tsconfig.json": JSON.stringify(tsconfig(state, compilerOptions)),
    ...typeSources(state),
    ...Object.fromEntries(services),
    "src/picked/index.ts": `export type { ${state.picked} as Picked } from "@ports";`,
    ...(shadowed && { "src/picked.ts": `export type { ${shadowed} as Picked } from "@ports";` }),
    "src/ambient.ts": `export {}; declare global { type Ambient = import("./fixed").${state.ambient}; }`,
    "src/fixed.ts": PORTS.map((name) => `export interface ${name} { tag: string }`).join("\n"),
    "src/declared.d.ts": `export type { Picked as Declared } from "@picked";`,
    "src/base.ts": `import type * as ports from "@ports";
      export class Base {
        size(): number { return ${"1 +\n".repeat(bodies.base ?? 0)} 0; }
        constructor(${baseNeeds.map((name) => `${name}: ports.${name}`).join(", ")}) { ${state.baseCalls ? "this.size();" : ""} }
      }`,
    "src/make.ts": `import { inject } from "typewire";
      import type * as ports from "@ports";
      export function count(): number { return ${"1 +\n".repeat(bodies.make ?? 0)} 0; }
      export function make() { return inject<ports.${state.made}>(); }
      export function open() { return { size: 1 }; }`,
    // Nothing imports it, yet it names the type of a factory.
    "src/alias.ts": `import type { open } from "./make"; export type ${state.alias} = ReturnType<typeof open>;`,
    "src/services/pool.ts": `import { injectableFactory } from "typewire";
      import { open } from "../make";
      injectableFactory(open);`,
    "src/services/made.ts": `import { injectableFactory } from "typewire";
      import { make } from "../make";
      injectableFactory(make, { qualifier: "made", group: "made" });`,
    "src/main.ts": `import { loadInjectionContainer } from "typewire";\nloadInjectionContainer("./services");`,
  };
  for (const [file, lines] of Object.entries(state.padding)) files[file] = "// A note.\n".repeat(lines) + files[file];
  return files;
}

/** What to write, and as `null` what to delete, to get from some files to others. */
export function difference(before, after) {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(names.map((name) => [name, after[name] ?? null]));
}
