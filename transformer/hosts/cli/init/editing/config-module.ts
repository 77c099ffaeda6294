// Edits to a tool's configuration in JavaScript or TypeScript. It is parsed and never run.
import { parse } from "@babel/parser";
import type { Node, ObjectExpression, Program } from "@babel/types";
import type { Span } from "../../../../model/changes/rewrites";
import { append, CannotEdit, insert, lineEndOf, prepend, splice } from "./text";

/** A default import to add. */
export interface Import {
  readonly name: string;
  readonly from: string;
}

const spanOf = (node: Node): Span => ({ start: node.start!, end: node.end! });

function programOf(text: string): Program {
  try {
    return parse(text, { sourceType: "unambiguous", plugins: ["typescript"] }).program;
  } catch (error) {
    throw new CannotEdit(`it does not parse: ${(error as Error).message}`);
  }
}

/** A node and all below it. Those in functions of their own count only if `deep`. */
function descendants(root: Node, deep = false): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (!deep && node !== root && /Function|Method/.test(node.type)) continue;
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") nodes.push(child);
  }
  return nodes;
}

function exported(text: string, { body }: Program): Node {
  for (const statement of body) {
    if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
    if (statement.type === "TSExportAssignment") return statement.expression;
    const value = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (value?.type === "AssignmentExpression" && text.startsWith("module.exports", value.start!)) {
      if (value.left.end! - value.start! === "module.exports".length) return value.right;
    }
  }
  throw new CannotEdit("it has no default export");
}

/** What an expression may be, through variables, `defineConfig()`, functions and branches. */
function valuesOf(node: Node | null | undefined, program: Program, depth = 0): Node[] {
  const follow = (next: Node | null | undefined): Node[] => valuesOf(next, program, depth + 1);
  if (!node || depth > 20) throw new CannotEdit("its configuration is not written in the file");
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return follow(node.expression);
    case "ConditionalExpression":
      return [...follow(node.consequent), ...follow(node.alternate)];
    case "Identifier": {
      const [declared, ...namesakes] = descendants(program, true).filter((item) => {
        const named = item.type === "VariableDeclarator" || item.type === "FunctionDeclaration";
        return named && item.id?.type === "Identifier" && item.id.name === node.name;
      });
      if (namesakes.length) throw new CannotEdit(`it declares \`${node.name}\` more than once`);
      return follow(declared?.type === "VariableDeclarator" ? declared.init : declared);
    }
    case "CallExpression": {
      const { callee } = node;
      const defines = callee.type === "Identifier" && /^define\w*(Config|Project)$/.test(callee.name);
      return defines ? follow(node.arguments[0]) : [node];
    }
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration": {
      if (node.body.type !== "BlockStatement") return follow(node.body);
      const returns = descendants(node).filter((item) => item.type === "ReturnStatement");
      return returns.flatMap((item) => follow(item.argument));
    }
    default:
      return [node];
  }
}

/** The object literals of a configuration, or of each of a list of them. */
function objectsOf(node: Node | null, program: Program, depth = 0): ObjectExpression[] {
  return valuesOf(node, program).flatMap((value) => {
    if (value.type === "ObjectExpression") return [value];
    if (value.type !== "ArrayExpression" || depth) throw new CannotEdit("its configuration is computed");
    return value.elements.flatMap((item) => objectsOf(item, program, depth + 1));
  });
}

function keyOf(item: ObjectExpression["properties"][number]): string | undefined {
  const key = item.type === "SpreadElement" || item.computed ? undefined : item.key;
  return key?.type === "Identifier" ? key.name : key?.type === "StringLiteral" ? key.value : undefined;
}

function memberOf({ properties }: ObjectExpression, name: string): Node | undefined {
  const at = properties.findLastIndex((item) => keyOf(item) === name);
  if (properties.slice(at + 1).some((item) => item.type === "SpreadElement"))
    throw new CannotEdit(`\`${name}\` may come from a spread`);
  const member = properties[at];
  if (member && member.type !== "ObjectProperty") throw new CannotEdit(`\`${name}\` is a function`);
  return member?.value;
}

type Change = { readonly at: number; apply(text: string): string };

function pluginChange(object: ObjectExpression, key: string, call: string, program: Program): Change {
  const member = memberOf(object, key);
  if (!member) {
    const members = object.properties.map(spanOf);
    return { at: object.end!, apply: (text) => append(text, spanOf(object), members, `${key}: [${call}]`) };
  }
  const [value, ...others] = /Function/.test(member.type) ? [member] : valuesOf(member, program);
  // `[a(), dev && b()].filter(Boolean)`
  const list =
    value.type === "CallExpression" && value.callee.type === "MemberExpression" ? value.callee.object : value;
  if (others.length || list.type !== "ArrayExpression") throw new CannotEdit(`\`${key}\` is computed`);
  const items = list.elements.flatMap((item) => (item ? spanOf(item) : []));
  return { at: list.start!, apply: (text) => prepend(text, spanOf(list), items, call) };
}

/** Adds an import after the others, with their quotes and semicolons. */
function withImport(text: string, { name, from }: Import): string {
  const program = programOf(text);
  const source = (node: Node): string => text.slice(node.start!, node.end!);
  const isRequire = (node: Node): boolean => node.type === "VariableDeclaration" && /= require\(/.test(source(node));
  const count = program.body.findIndex((node) => node.type !== "ImportDeclaration" && !isRequire(node));
  const last = program.body[count - 1] as Node | undefined;
  const quote = /["']/.exec(source(last ?? program.body[0]))?.[0] ?? '"';
  const end = source(last ?? program.body.at(-1)!).endsWith(";") ? ";" : "";
  const specifier = quote + from + quote;
  const line =
    program.sourceType === "module" || !/\brequire\(|\bmodule\.exports\b/.test(text)
      ? `import ${name} from ${specifier}`
      : `const ${name} = require(${specifier})`;
  const lineEnd = lineEndOf(text);
  if (last)
    return insert(
      text,
      last.end! + /^[ \t]*(\/\/[^\r\n]*)?/.exec(text.slice(last.end!))![0].length,
      lineEnd + line + end,
    );
  // A doc comment belongs to the statement below it.
  const [first] = program.body;
  const comment = first.leadingComments?.at(-1);
  return insert(text, (comment?.value.startsWith("*") ? comment : first).start!, line + end + lineEnd + lineEnd);
}

function refuseTaken(text: string, { name }: Import): void {
  if (descendants(programOf(text), true).some((node) => node.type === "Identifier" && node.name === name))
    throw new CannotEdit(`it has a \`${name}\` of its own`);
}

/** Whether the code, as opposed to a comment, names a module. */
export function namesModule(text: string, specifier: string): boolean {
  return stringsIn(programOf(text), specifier).length > 0;
}

/** The first argument of each call of a function or a method with one of these names. */
function passedTo(callees: readonly string[], program: Program): Node[] {
  return descendants(program, true).flatMap((node) => {
    if (node.type !== "CallExpression") return [];
    const name = node.callee.type === "MemberExpression" ? node.callee.property : node.callee;
    return name.type === "Identifier" && callees.includes(name.name) ? node.arguments.slice(0, 1) : [];
  });
}

/** Puts a plugin first in the list at `key`, in each configuration that the file exports, or passes to `callees`. */
export function withPlugin(text: string, key: string, plugin: Import, callees?: readonly string[]): string {
  refuseTaken(text, plugin);
  const program = programOf(text);
  const roots = callees ? passedTo(callees, program) : [exported(text, program)];
  const objects = roots.flatMap((root) => objectsOf(root, program));
  const changes = objects.map((object) => pluginChange(object, key, `${plugin.name}()`, program));
  // Configurations may share one list.
  const distinct = [...new Map(changes.map((change) => [change.at, change])).values()];
  if (!distinct.length) throw new CannotEdit("it holds no configuration");
  return withImport(applied(text, distinct), plugin);
}

/** Passes what the file exports through a function. */
export function withWrapper(text: string, wrapper: Import): string {
  refuseTaken(text, wrapper);
  const value = exported(text, programOf(text));
  if (value.type.endsWith("Declaration")) throw new CannotEdit("it exports a declaration");
  return withImport(splice(text, spanOf(value), `${wrapper.name}(${text.slice(value.start!, value.end!)})`), wrapper);
}

/** The members with a name, in any object of the file. */
function membersNamed(name: string, program: Program): { object: ObjectExpression; value: Node }[] {
  return descendants(program, true).flatMap((object) => {
    const member = object.type === "ObjectExpression" && object.properties.find((item) => keyOf(item) === name);
    return member && member.type === "ObjectProperty" ? { object, value: member.value } : [];
  });
}

const stringsIn = (root: Node, value: string): Node[] =>
  descendants(root, true).filter((node) => node.type === "StringLiteral" && node.value === value);

/** From the end, so that the positions before stay true. */
const applied = (text: string, changes: readonly Change[]): string =>
  changes.toSorted((a, b) => b.at - a.at).reduce((edited, change) => change.apply(edited), text);

/** Replaces a string wherever it stands below a member `name`. */
export function withStringReplaced(text: string, name: string, value: string, replacement: string): string {
  const strings = membersNamed(name, programOf(text)).flatMap((member) => stringsIn(member.value, value));
  return applied(
    text,
    strings.map(({ start, end }) => ({
      at: start!,
      apply: (edited) => splice(edited, { start: start! + 1, end: end! - 1 }, replacement),
    })),
  );
}

/** Puts an entry first in the object that a member `name` holds. */
export function withFirstEntry(text: string, name: string, entry: string): string {
  const [member, ...others] = membersNamed(name, programOf(text));
  if (others.length || member?.value.type !== "ObjectExpression") throw new CannotEdit(`\`${name}\` is computed`);
  const { value } = member;
  return prepend(text, spanOf(value), value.properties.map(spanOf), entry);
}

/** Gives an option to each use of a webpack loader. */
export function withLoaderOption(text: string, loader: string, option: string): string {
  const program = programOf(text);
  const rules = membersNamed("loader", program);
  const uses = ["use", "loader"].flatMap((name) =>
    membersNamed(name, program).flatMap(({ value }) => stringsIn(value, loader)),
  );
  const changes = [...new Set(uses)].map((use): Change => {
    const rule = rules.find(({ value }) => value === use)?.object;
    const options = rule && memberOf(rule, "options");
    const inside = (object: Node, item: string): Change => {
      if (object.type !== "ObjectExpression") throw new CannotEdit(`the options of ${loader} are computed`);
      return {
        at: object.end!,
        apply: (edited) => append(edited, spanOf(object), object.properties.map(spanOf), item),
      };
    };
    if (rule) return options ? inside(options, option) : inside(rule, `options: { ${option} }`);
    const object = `{ loader: ${text.slice(use.start!, use.end!)}, options: { ${option} } }`;
    return { at: use.start!, apply: (edited) => splice(edited, spanOf(use), object) };
  });
  return applied(text, changes);
}

/** Adds a member to each configuration that the file exports. It must be new there. */
export function withMember(text: string, name: string, code: string): string {
  const program = programOf(text);
  const objects = objectsOf(exported(text, program), program).sort((a, b) => b.end! - a.end!);
  return objects.reduce((edited, object) => {
    if (memberOf(object, name)) throw new CannotEdit(`it sets \`${name}\` itself`);
    return append(edited, spanOf(object), object.properties.map(spanOf), `${name}: ${code}`);
  }, text);
}
