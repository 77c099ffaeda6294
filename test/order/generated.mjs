// Whole programs from a seed, and a plain model of them. The model gives each request the answer that the finished
// container would, and knows of order only whether some list of imports at the top of an entry could serve them all.
import { randomOf } from "../support/random.mjs";

const ASKING_FORMS = [
  "constant",
  "static",
  "block",
  "function",
  "arrow",
  "instance",
  "method",
  "callback",
  "mixin",
  "list",
];

/** `tag` makes the program's names its own, so that many can share a project. Only ES `modules` await. */
export function generate(seed, modules = false) {
  const { chance, below, pick } = randomOf(seed);
  const tag = `p${seed}`;
  const files = [];
  const add = (folder, fields = {}) => {
    const name = `${pick([..."abmyz"])}${files.length}`;
    const file = { name, folder, path: folder ? `${folder}/${name}` : name, imports: [], providers: [], ...fields };
    files.push(file);
    return file;
  };
  const hasFakes = chance(0.3);
  const types = Array.from({ length: 2 + below(4) }, (_, id) => ({
    id,
    kind: pick(["one", "one", "list", "optional"]),
  }));
  const providers = [];
  const provide = (type, folder, primary = false) => {
    const neighbours = files.filter((file) => file.folder === folder);
    const file = neighbours.length && chance(0.15) ? pick(neighbours) : add(folder);
    const needs = types.filter((other) => other.id < type.id && chance(0.3));
    const form = pick(needs.length ? ["class", "fields", "factory"] : ["class", "factory", "value"]);
    const provider = { name: `P${providers.length}`, order: providers.length, type, file, primary, needs, form };
    providers.push(provider);
    file.providers.push(provider);
  };
  const anywhere = () => pick(["services", "services", "extra", hasFakes ? "fakes" : "services"]);
  for (const type of types) {
    if (type.kind === "one") provide(type, "services");
    const more = type.kind === "list" ? below(4) : below(2);
    for (let count = 0; count < more; count++) provide(type, anywhere(), type.kind === "one");
  }

  const routes = Array.from({ length: 1 + below(3) }, () => add(pick(["routes", "routes", "services"])));
  const helpers = add("lib");
  for (const file of files) {
    if (!routes.includes(file) && (file === helpers || file.folder === "fakes" || !chance(0.2))) continue;
    file.ask = {
      type: pick(types),
      form: modules && chance(0.1) ? "awaited" : pick(ASKING_FORMS),
      above: chance(0.2),
      remote: chance(0.5),
    };
  }
  // What only one entry or one mode loads is imported by nothing outside its folder.
  const shared = files.filter((file) => file.folder === "services" || file.folder === "routes");
  const barrel = chance(0.3) && add("", { barrel: shared.filter(() => chance(0.6)) });
  const density = pick([0, 0.08, 0.2]);
  for (const file of files.filter((item) => item !== helpers && item !== barrel && item.folder !== "fakes")) {
    file.imports = shared.filter((other) => other !== file && chance(density));
    if (barrel && chance(0.3)) file.imports.push(barrel);
    const base = pick(shared);
    if (shared.indexOf(base) < shared.indexOf(file) && chance(0.25)) {
      file.base = base;
      if (chance(0.5) && !base.imports.includes(file)) base.imports.push(file);
    }
  }

  const wiring = chance(0.4);
  const entry = (path, folders) => ({
    path,
    folders,
    routes: routes.filter((file, at) => at === 0 || chance(0.7)),
    inFunction: !wiring && !hasFakes && chance(0.2),
    wiringFirst: chance(0.5),
  });
  const entries = [entry("main", ["services"])];
  if (files.some((file) => file.folder === "extra") || chance(0.2))
    entries.push(entry("worker", ["services", "extra"]));
  if (chance(0.3)) entries.push(entry("main.test", ["services"]));
  if (chance(0.5)) entries.push({ path: "alone.test", alone: true, folders: ["services"], routes: [routes[0]] });
  // The first route is imported first, so that the set-up module comes before all else as the program is written.
  const setUp = chance(0.4);
  const awaits = modules && chance(0.4);
  for (const file of files) file.awaits = awaits && file.providers.length > 0 && chance(0.3);
  const lazy = chance(0.3) && routes.length > 1 ? routes.at(-1) : undefined;
  return { tag, modules, types, providers, files, helpers, entries, wiring, hasFakes, setUp, lazy };
}

const REQUESTS = {
  one: (id) => `inject<T${id}>()`,
  optional: (id) => `inject<T${id}>({ optional: true })`,
  list: (id) => `injectMultiple<T${id}>({ optional: true })`,
};
const requestOf = ({ kind, id }) => REQUESTS[kind](id);
const isRemote = ({ ask }) => ask?.remote && ["function", "arrow", "instance", "method"].includes(ask.form);

function providerText({ name, order, type, primary, needs, form }) {
  const options = `{ order: ${order}${primary ? ", primary: true" : ""} }`;
  const wired = form === "fields" ? [] : needs.filter(({ kind }) => kind === "one");
  const parameters = wired.map(({ id }) => `t${id}: T${id}`).join(", ");
  const parts = needs.map((need) => `\${show(${wired.includes(need) ? `t${need.id}` : requestOf(need)})}`);
  const text = `\`${name}\${mode}(${parts.join(" ")})\``;
  const head = `@injectable(${options}) export class ${name} implements T${type.id}`;
  return {
    class: `${head} { text: string; constructor(${parameters}) { this.text = ${text}; } }`,
    fields: `${head} { text = ${text}; }`,
    factory: `injectableFactory((${parameters}): T${type.id} => ({ text: ${text} }), ${options});`,
    value: `injectableValue<T${type.id}>({ text: ${text} }, ${options});`,
  }[form];
}

/** The code that holds a file's request, and the statement that runs it. */
function askingText({ name, ask }, tag) {
  const [request, seen] = [`show(${requestOf(ask.type)})`, `export const seen_${name} =`];
  const method = `${tag}_${name}`;
  return {
    constant: ["", `${seen} ${request};`],
    static: ["", `class S { static text = ${request}; }\n${seen} S.text;`],
    block: ["", `class S { static text: string; static { S.text = ${request}; } }\n${seen} S.text;`],
    callback: ["", `${seen} [0].map(() => ${request})[0];`],
    function: [`export function ask_${name}() { return ${request}; }`, `${seen} ask_${name}();`],
    arrow: [
      `const in_${name} = () => ${request};\nexport const ask_${name} = () => in_${name}();`,
      `${seen} ask_${name}();`,
    ],
    instance: [`export class ask_${name} { text = ${request}; }`, `${seen} new ask_${name}().text;`],
    mixin: [
      `const mix = <B extends new (...args: any[]) => object>(Base: B) => class extends Base { text = ${request}; };`,
      `class Mixed extends mix(class {}) {}\n${seen} new Mixed().text;`,
    ],
    list: [`const makers = [() => ${request}];`, `${seen} makers.map((make) => make())[0];`],
    awaited: [`async function later() { await null; return ${request}; }`, `${seen} await later();`],
    method: [
      `export class ask_${name} { ${method}() { return ${request}; } }`,
      `const made = new ask_${name}();\n${seen} made.${method}();`,
    ],
  }[ask.form];
}

/** What a file imports, in order. */
const importsOf = (program, file) =>
  file.barrel ?? [
    ...new Set([...(isRemote(file) ? [program.helpers] : []), ...(file.base ? [file.base] : []), ...file.imports]),
  ];

export function sourcesOf(program) {
  const { tag, types, files, helpers, entries, wiring, hasFakes, setUp, lazy, modules } = program;
  const variable = `process.env.MODE_${tag}`;
  const head = (up) =>
    `import { inject, injectable, injectableFactory, injectableValue, injectMultiple, loadInjectionContainer } from "typewire";\n` +
    `import { show, ${types.map(({ id }) => `type T${id}`).join(", ")} } from "${up}types.js";\n`;
  const sources = {
    types:
      types.map(({ id }) => `export interface T${id} { text: string }\n`).join("") +
      `type Shown = { text: string };\n` +
      `export const show = (item?: Shown | Shown[]) => Array.isArray(item) ? "[" + item.map(({ text }) => text).join() + "]" : item?.text ?? "-";`,
    "set-up": `function apply() { ${variable} = "+"; }\napply();\nexport const ready = true;`,
    "services/none": "export {};",
    "extra/none": "export {};",
    "fakes/none": "export {};",
  };
  for (const file of files) {
    const up = file.folder ? "../" : "./";
    const own = `export function link_${file.name}(): unknown { return [${file.imports.map(({ name }) => `link_${name}`)}]; }`;
    if (file.barrel) {
      sources[file.path] = [...file.barrel.map(({ path }) => `export * from "./${path}.js";`), own].join("\n");
      continue;
    }
    const imports = importsOf(program, file).map((other) => {
      const names = [
        other === helpers && `ask_${file.name}`,
        other === file.base && `Base_${other.name}`,
        file.imports.includes(other) && `link_${other.name}`,
      ];
      return `import { ${names.filter(Boolean)} } from "${up}${other.path}.js";`;
    });
    const [holder, run] = file.ask ? askingText(file, tag) : [];
    const asking = [isRemote(file) ? "" : holder, run];
    const declared =
      file === helpers
        ? files.filter(isRemote).map((other) => askingText(other, tag)[0])
        : file.providers.map(providerText);
    const base = `export class Base_${file.name} ${file.base ? `extends Base_${file.base.name} ` : ""}{}`;
    const body = file.ask?.above ? [...asking, ...declared] : [...declared, ...asking];
    const prepare =
      setUp && file === entries[0].routes[0] ? [`import { ready } from "${up}set-up.js"; void ready;`] : [];
    const pause = file.awaits ? "await new Promise((resolve) => setTimeout(resolve, 1));" : "";
    sources[file.path] =
      head(up) + [...prepare, ...imports, base, own, `const mode = ${variable} ?? "";`, pause, ...body].join("\n");
  }

  const load = (folder) => `loadInjectionContainer("./${folder}");`;
  const common = [load("services"), hasFakes ? `if (process.env.FAKES) ${load("fakes")}` : ""];
  if (wiring) sources.wiring = head("./") + common.join("\n");
  for (const { path, folders, routes, inFunction, wiringFirst, alone } of entries) {
    const onDemand = routes.includes(lazy) && (modules ? !inFunction : true) ? lazy : undefined;
    const imports = routes
      .filter((file) => file !== onDemand)
      .map((file) => `import { seen_${file.name} } from "./${file.path}.js";`);
    if (wiring && !alone) imports.splice(wiringFirst ? 0 : imports.length, 0, `import "./wiring.js";`);
    if (setUp && wiring && wiringFirst) imports.unshift(`import { ready } from "./set-up.js"; void ready;`);
    const asked = alone ? [] : types.map((type) => `show(${requestOf(type)})`);
    const body = [
      ...(wiring || alone ? [] : common),
      ...folders.slice(1).map(load),
      onDemand ? `const { seen_${lazy.name} } = ${modules ? "await import" : "require"}("./${lazy.path}.js");` : "",
      `console.log([${[...routes.map(({ name }) => `seen_${name}`), ...asked]}].join(" "));`,
    ].join("\n");
    sources[path] =
      `${head("./")}${imports.join("\n")}\n${inFunction ? `function main() {\n${body}\n}\nmain();` : body}`;
  }
  return Object.fromEntries(Object.entries(sources).map(([path, text]) => [`src/${tag}/${path}.ts`, `${text}\n`]));
}

function chosen(program, entry, fakes, type) {
  const folders = fakes ? [...entry.folders, "fakes"] : entry.folders;
  const all = program.providers.filter((provider) => provider.type === type && folders.includes(provider.file.folder));
  return type.kind !== "list" && all.length > 1 ? all.filter((provider) => provider.primary) : all;
}

/** What an entry prints. */
export function expectedOutput(program, entry, fakes) {
  const show = (type) => {
    const texts = chosen(program, entry, fakes, type).map(
      ({ name, needs }) => `${name}${program.setUp ? "+" : ""}(${needs.map(show).join(" ")})`,
    );
    return type.kind === "list" ? `[${texts.join()}]` : (texts[0] ?? "-");
  };
  return `${[...entry.routes.map((file) => file.ask.type), ...(entry.alone ? [] : program.types)].map(show).join(" ")}\n`;
}

/** Whether a module-level request may get what only some entries or modes load. */
export function programsDiffer({ files, providers }) {
  const asked = new Set(files.flatMap((file) => file.ask?.type ?? []));
  for (const type of asked)
    for (const provider of providers) if (provider.type === type) provider.needs.forEach((need) => asked.add(need));
  return providers.some(({ type, file }) => asked.has(type) && file.folder !== "services");
}

/** Whether a module can be made to wait for another's `await`: only by an import, which all its programs then have. */
export function awaitsWhereProgramsDiffer(program) {
  return programsDiffer(program) && program.files.some((file) => file.awaits || file.ask?.form === "awaited");
}

/** Whether some list of imports at the top of an entry has every module find what it needs. */
export function someOrderWorks(program, entry) {
  const inFolder = (folder) => program.files.filter((file) => file.folder === folder && file.providers.length);
  const loader = { loads: inFolder("services") };
  const imports = (file) => file.loads ?? importsOf(program, file);
  const needsOf = (file) => {
    const found = new Set();
    const follow = (type) => {
      for (const provider of [false, true].flatMap((fakes) => chosen(program, entry, fakes, type))) {
        found.add(provider.file.folder === "fakes" ? loader : provider.file);
        provider.needs.forEach(follow);
      }
    };
    if (file.ask) follow(file.ask.type);
    if (!file.ask?.above) found.delete(file);
    return [...found, ...(file.base ? [file.base] : [])];
  };
  const all = new Set([...entry.routes, ...entry.folders.flatMap(inFolder), ...(program.wiring ? [loader] : [])]);
  for (const file of all) imports(file).forEach((other) => all.add(other));

  // An import that meets all needs never spoils a later one, so the first that does can always be taken.
  let done = new Set();
  const importing = (first) => {
    const [started, finished] = [new Set(done), new Set(done)];
    const evaluate = (file) => {
      if (started.has(file)) return true;
      started.add(file);
      return (
        imports(file).every(evaluate) &&
        needsOf(file).every((other) => finished.has(other)) &&
        Boolean(finished.add(file))
      );
    };
    return evaluate(first) ? finished : undefined;
  };
  while (done.size < all.size) {
    const next = [...all]
      .filter((file) => !done.has(file))
      .map(importing)
      .find(Boolean);
    if (!next) return false;
    done = next;
  }
  return true;
}
