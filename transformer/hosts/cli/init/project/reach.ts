// Whether files, or those that they import, call typewire. Such code throws unless typewire has compiled it.
import path from "node:path";
import type { Node, Program } from "@babel/types";
import { asObject, asStrings } from "../editing/json";
import { parseCode } from "../editing/parsers";
import { childrenOf } from "../editing/syntax";
import { CannotEdit } from "../editing/text";
import type { Plan } from "../plan";
import { fileAt } from "./sources";
import { Tsconfig } from "./tsconfigs";

const TYPE_SYNTAX = /^TS(Type(?!Assertion)|Interface|ExpressionWithTypeArguments|ClassImplements|Declare)/;

/** The modules that a file loads when it runs. An import whose names are only used as types loads nothing. */
function importsOf(program: Program): string[] {
  const loaded: string[] = [];
  const used = new Set<string>();
  const waiting: Node[] = program.body.filter(({ type }) => type !== "ImportDeclaration");
  for (const node of waiting) {
    if (TYPE_SYNTAX.test(node.type) || ("exportKind" in node && node.exportKind === "type")) continue;
    if (node.type === "Identifier" || node.type === "JSXIdentifier") used.add(node.name);
    const isLoad =
      node.type === "CallExpression" &&
      (node.callee.type === "Import" || (node.callee.type === "Identifier" && node.callee.name === "require"));
    const source = isLoad ? node.arguments[0] : "source" in node ? node.source : undefined;
    if (source?.type === "StringLiteral") loaded.push(source.value);
    if (node.type === "TSExternalModuleReference") loaded.push(node.expression.value);
    for (const child of childrenOf(node)) waiting.push(child);
  }
  for (const node of program.body) {
    if (node.type !== "ImportDeclaration" || node.importKind === "type") continue;
    if (!node.specifiers.length || node.specifiers.some(({ local }) => used.has(local.name)))
      loaded.push(node.source.value);
  }
  return loaded;
}

/** The paths that `paths` and `baseUrl` make of a specifier. */
function aliased(specifier: string, config: Tsconfig): string[] {
  const paths = config.setting("compilerOptions", "paths");
  const [baseUrl] = config.paths("compilerOptions", "baseUrl") ?? [];
  const mapped = Object.entries(asObject(paths?.value)).flatMap(([pattern, targets]) => {
    const [before, after] = pattern.split("*");
    const fits = after === undefined ? specifier === before : specifier.startsWith(before) && specifier.endsWith(after);
    const middle = specifier.slice(before.length, specifier.length - (after?.length ?? 0));
    return fits
      ? asStrings(targets).map((to) => path.resolve(baseUrl ?? paths!.folder, to.split("*").join(middle)))
      : [];
  });
  return baseUrl ? [...mapped, path.resolve(baseUrl, specifier)] : mapped;
}

export class Reach {
  readonly #imports = new Map<string, readonly string[]>();
  readonly #tsconfigs = new Map<string, readonly Tsconfig[]>();

  constructor(private readonly plan: Plan) {}

  #importsOf(file: string): readonly string[] {
    if (!this.#imports.has(file)) {
      this.#imports.set(file, []);
      try {
        const tree = /\.[cm]?[jt]sx?$/.test(file) ? parseCode(file, this.plan.read(file) ?? "") : undefined;
        if (tree?.type === "Program") this.#imports.set(file, importsOf(tree));
      } catch (error) {
        if (!(error instanceof CannotEdit)) throw error;
      }
    }
    return this.#imports.get(file)!;
  }

  #resolve(specifier: string, importer: string): string | undefined {
    const folder = path.dirname(importer);
    if (specifier.startsWith(".")) return fileAt(path.resolve(folder, specifier));
    if (!this.#tsconfigs.has(folder)) this.#tsconfigs.set(folder, Tsconfig.nearest(this.plan, folder).projects);
    const candidates = this.#tsconfigs.get(folder)!.flatMap((config) => aliased(specifier, config));
    return candidates.map(fileAt).find(Boolean);
  }

  /** Whether a TypeScript file itself calls typewire. */
  calls(file: string): boolean {
    const { typewireNames } = this.plan.project;
    const text = /\.[cm]?tsx?$/.test(file) ? this.plan.read(file) : undefined;
    if (!typewireNames.some((name) => text?.includes(name))) return false;
    return this.#importsOf(file).some((item) => typewireNames.includes(item.replace(/\/(config|testing)$/, "")));
  }

  /** A file that calls typewire, among these and all that they import. */
  callerFrom(files: readonly string[]): string | undefined {
    const direct = files.find((file) => this.calls(file));
    if (direct) return direct;
    const reached = new Set(files);
    for (const file of reached) {
      if (this.calls(file)) return file;
      for (const specifier of this.#importsOf(file)) {
        const next = this.#resolve(specifier, file);
        if (next && !next.split(path.sep).includes("node_modules")) reached.add(next);
      }
    }
    return undefined;
  }
}
