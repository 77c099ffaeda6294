// A one-line notation for the facts of a project.
//
//   "main: load; ask Signup | signup: Signup(Mailer) | smtp: Smtp:Mailer singleton"
//
// `|` parts files and `;` parts their lines. With no file name, all is in one main file. `x.test` is a test, and `@x` is
// a module of an installed package. A line is one of these:
//
//   Name:Base(request, ...) word ...   an injectable. Words: an option (`primary`, `group=a`), an option that only the
//                                      run knows (`primary=?`, `when`), `async`, `value`, `branch`, `function`,
//                                      `like=Type` (a lookalike) and `extends=Class` (it runs that class's body too)
//   ask request, later request         a request at top level, or in a function
//   load [file ...] [namespace=x]      of those named, else of every file that has injectables; `sometimes` if it is
//                                      under a condition
//   import file, import? file          certain or not; `import *` has a computed path
//   start, containers, resolver, scope Type, expect Type, override Type
//
// A request is `word ... Type`, with `Type?` optional, `Type*` a list, `Type[]` an array, and `_` no type. Words: an
// option (`lazy`, `qualifier=a`, `exclude=a`), `provider`, `await`, `dynamic`, `buildable`; for an injectable's own code
// `field`, and `sometimes` if it is under a condition. `Type = Other` is a parameter whose default asks for Other.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const graphs = require("../../dist/transformer/graph/index.js");
const { renderGraph } = require("../../dist/transformer/drawing/index.js");
const { codes } = require("../../dist/transformer/model/problems.js");

/** The facts of the notation also hold the answers of its checker. */
const graphOf = ({ types, ...project }) => graphs.link(graphs.projectOf(project, types));
export const checkGraph = (project) => graphs.checkRules(graphOf(project));
export const injectablesAt = (project, ...place) => graphs.injectablesAt(graphOf(project), ...place);

const LINE = 1000;
const idOf = (type) => (type.includes("#") ? type : `app/types#${type}`);
const isType = (word) => /^[A-Z_]|#/.test(word);
export const pathOf = (name) =>
  name.startsWith("@") ? `/app/node_modules/${name.slice(1)}.d.ts` : `/app/src/${name}.ts`;

function parseWords(text) {
  const words = text.split(" ").filter(Boolean);
  const pairs = words.filter((word) => !isType(word)).map((word) => word.split("="));
  return [words.find(isType), Object.fromEntries(pairs.map(([name, value = true]) => [name, value]))];
}

function parseRequest(text) {
  const [type, words] = parseWords(text);
  const { provider, await: async = false, dynamic, buildable, field, sometimes, exclude, ...options } = words;
  if (exclude) options.excludeGroups = [exclude];
  if (type.endsWith("?")) options.optional = true;
  const [name] = type.match(/^[^?*[]+/);
  const id = name === "_" ? undefined : idOf(name);
  let shape = { kind: /[*[]/.test(type) ? "list" : "request", id, options };
  if (type.includes("[]"))
    shape = { kind: "either", first: { kind: "request", id: `Array<${id}>`, options }, second: shape };
  if (provider) shape = { kind: "provider", inner: shape };
  return { shape, async, dynamic, buildable, always: !sometimes, inBody: field || sometimes || async };
}

function addInjectable(file, text, place, lookalikes) {
  const [, head, parameters = "", tail] = text.match(/^([^\s(]+)(?:\((.*)\))?(.*)$/);
  const [name] = head.split(":");
  const { async = false, value, branch, function: inFunction, like, extends: base, ...given } = parseWords(tail)[1];
  const unknown = Object.keys(given).filter((option) => given[option] === "?" || option === "when");
  const needs = [];
  for (const item of parameters.split(",").filter(Boolean)) {
    const [wired, fallback] = item.split(" = ");
    const { inBody, ...request } = parseRequest(wired);
    const inClass = { asker: name, body: name };
    if (inBody) file.requests.push({ ...request, ...inClass, at: place() });
    else needs.push({ shape: fallback ? { kind: "ifProvided", inner: request.shape } : request.shape, at: place() });
    if (fallback)
      file.requests.push({ ...parseRequest(fallback), ...inClass, at: place(), parameter: needs.length - 1 });
  }
  const injectable = {
    tag: "injectable",
    form: value ? "value" : async ? "factory" : "class",
    name,
    at: place(),
    types: head.split(":").map((type) => (type.endsWith("[]") ? `Array<${idOf(type.slice(0, -2))}>` : idOf(type))),
    options: Object.fromEntries(Object.entries(given).filter(([option]) => !unknown.includes(option))),
    unknown,
    placement: branch ? "branch" : inFunction ? "function" : "module",
    async,
    needs,
    bodies: base ? [name, base] : [name],
  };
  file.injectables.push(injectable);
  if (like) lookalikes.push([idOf(like), injectable]);
}

function addLine(file, text, place, { lookalikes, discovered }) {
  const [verb, ...words] = text.split(" ");
  const rest = words.join(" ");
  const kind = { scope: "scoped", expect: "expected", override: "test", resolver: "resolver" }[verb];
  if (verb === "ask") file.requests.push({ ...parseRequest(rest), at: place() });
  else if (verb === "later") file.requests.push({ ...parseRequest(rest), at: place(), asker: "later", body: "later" });
  else if (verb === "containers") file.opensContainers = true;
  else if (verb === "start") file.starts = true;
  else if (text === "import *") file.computedImports = [""];
  else if (verb.startsWith("import")) file.imports.push({ file: pathOf(rest), certain: verb === "import" });
  else if (verb === "load") {
    const named = words.filter((word) => !word.includes("=") && word !== "sometimes").map(pathOf);
    const { namespace } = parseWords(rest)[1];
    const defaultNamespace = namespace === "?" ? null : namespace;
    file.loads.push({
      at: place(),
      files: named.length ? named : discovered,
      defaultNamespace,
      conditional: words.includes("sometimes"),
    });
  } else if (kind) {
    const [type, options] = parseWords(rest);
    file.supplies.push({ kind, at: place(), types: type ? [idOf(type)] : [], options });
  } else addInjectable(file, text, place, lookalikes);
}

function parseFile(text, shared) {
  const [, name = "main", lines] = text.trim().match(/^(?:([a-z@][\w./-]*):(?: |$))?(.*)$/);
  const lists = { imports: [], injectables: [], requests: [], supplies: [], loads: [] };
  const file = { file: pathOf(name), module: `app/${name}`, test: name.endsWith(".test"), starts: false, ...lists };
  for (const [index, line] of lines.split(";").entries()) {
    let start = index * LINE;
    const place = () => ({ file: file.file, start: (start += 10), end: start + 5, line: index + 1 });
    if (line.trim()) addLine(file, line.trim(), place, shared);
  }
  return file;
}

export function facts(text) {
  const shared = { lookalikes: [], discovered: [] };
  const all = text.split("|").map((part) => parseFile(part, shared));
  const installed = (file) => file.file.endsWith(".d.ts");
  const files = all.filter((file) => !installed(file)).sort((a, b) => (a.file < b.file ? -1 : 1));
  for (const file of files) if (!file.test && file.injectables.length) shared.discovered.push(file.file);
  const lookalikes = (id) => shared.lookalikes.filter(([type]) => type === id).map(([, injectable]) => injectable);
  return {
    directory: "/app",
    files,
    libraries: all.filter(installed),
    types: { lookalikes, implementers: () => [], fits: () => true },
  };
}

/** The position of the first request on a line. */
export function positionOf(line) {
  return (line - 1) * LINE + 12;
}

/** Each error as `rule file:line`, and each warning as `rule? file:line`. */
export function errors(text) {
  return checkGraph(facts(text)).map(({ code, severity, at }) => {
    const rule = Object.keys(codes).find((name) => codes[name] === code);
    return `${rule}${severity === "warning" ? "?" : ""} ${at.file.replace(/^\/app\/src\/|\.ts$/g, "")}:${at.line}`;
  });
}

/** The lines of each error's message. */
export function messages(text) {
  return checkGraph(facts(text)).map(({ message }) => message.split("\n  "));
}

/** Draws a graph, or facts, with its errors. */
export function render(graph, format, options = {}) {
  const project = typeof graph === "string" ? facts(graph) : graph;
  return renderGraph(graphOf(project), options.problems ?? checkGraph(project), { format, colour: false, ...options });
}
