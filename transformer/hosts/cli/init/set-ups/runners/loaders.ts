// The modules that Node preloads to run TypeScript, and typewire/register in their place.
import path from "node:path";
import { stringsUnder } from "../../editing/modules";
import { specifiersIn } from "../../editing/syntax";
import { CannotEdit, NotWired } from "../../editing/text";
import { asObject, asStrings, objectIn } from "../../editing/json";
import { fileAt, isSource } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import { pathIn, variable } from "../../scripts/command";
import type { Context } from "../../scripts/command";
import { names } from "../../scripts/options";
import type { Option } from "../../scripts/options";
import { insertBefore, quoted, remove, replace, textOf } from "../../scripts/shell";
import type { Need, Survey } from "../../survey";
import { isPatchedCompiler, patchesCompiler } from "../compilers/patchers";

export const REGISTER = "typewire/register";
export const PRELOAD_FLAGS = names("-r --require --import --loader --experimental-loader");

/** These only compile TypeScript, so typewire/register can do their work. */
const LOADERS =
  names(`tsx ts-node @swc-node/register @swc/register esbuild-register esbuild-runner sucrase tsm tsimp jiti
  @oxc-node/core @esbuild-kit/esm-loader @esbuild-kit/cjs-loader ts-blank-space ts-node-maintained amaro
  @poppinss/ts-exec`);

/** The package of a specifier, which may be a path into node_modules. */
const packageOf = (specifier: string): string =>
  /^(@[^/]+\/)?[^/]*/.exec(specifier.replace(/^.*node_modules\//, ""))![0];

export const loaderIn = (specifier: string): string | undefined =>
  LOADERS.find((name) => name === packageOf(specifier));

/** These are often preloaded, and compile nothing. */
const BYSTANDERS =
  /^(dotenv.*|@dotenvx\/.*|reflect-metadata|source-map-support|tsconfig-paths|dd-trace|newrelic|@sentry\/.*|@opentelemetry\/.*|chai|should|jsdom-global)$/;

/** Where TypeScript runs with no loader that `init` knows, a preloaded package that it does not know may be one. */
export function refuseUnknownLoader(specifiers: readonly string[], folder: string): void {
  const odd = specifiers.find((name) => !fileAt(path.resolve(folder, name)) && !BYSTANDERS.test(packageOf(name)));
  if (odd) throw new CannotEdit(`init cannot tell whether ${odd} compiles TypeScript`);
}

/** `hidden` is a loader that a file of the project, or code in a `data:` URL, registers. */
export type Preload = "typewire" | "loader" | "hidden" | "babel" | "other";

/** What a preloaded module does to TypeScript. */
export function preloadKind(survey: Survey, specifier: string, folder: string): Preload {
  const isOurs = (name: string): boolean => survey.project.namesEntry(name, "register");
  if (isOurs(specifier)) return "typewire";
  if (loaderIn(specifier)) return "loader";
  if (packageOf(specifier) === "@babel/register") return "babel";
  if (specifier.startsWith("data:")) return specifier.split(/["']/).some(loaderIn) ? "hidden" : "other";
  const file = specifier ? fileAt(path.resolve(folder, specifier)) : undefined;
  const module = survey.modules.tryOpen(file);
  // A preload in TypeScript leads into the whole program, and is itself compiled by a loader.
  const modules = module ? (isSource(module.file) ? [module] : survey.modules.closure(module)) : [];
  // `register("ts-node/esm")` names a module in a plain string.
  const named = modules.flatMap(({ root }) => [
    ...specifiersIn(root),
    ...stringsUnder(root).filter((item) => item.includes("/")),
  ]);
  if (named.some(isOurs)) return "typewire";
  return named.some(loaderIn) ? "hidden" : named.includes("@babel/register") ? "babel" : "other";
}

/** The need of a command that runs TypeScript through another tool than typewire. */
export function needOfRegister(through: string, sources: () => readonly string[]): Need {
  return {
    tool: REGISTER,
    problem: `runs TypeScript through ${through}, which does not run typewire`,
    advice: [`Run it with \`node --import ${REGISTER}\`, in place of ${through}.`],
    sources,
  };
}

/** The tsconfig that ts-node or tsx reads. */
export function loaderTsconfig({ plan }: Survey, context: Context, named?: string): Tsconfig {
  const word = TSCONFIG_VARIABLES.map((name) => variable(context, name)).find(Boolean);
  const file = named ?? (word?.literal ? pathIn(context, word) : undefined);
  return file ? new Tsconfig(plan, file) : Tsconfig.nearest(plan, context.cwd);
}

/** Whether ts-node runs the plugins of its tsconfig. */
export function isPatchedTsNode(survey: Survey, context: Context, config: Tsconfig, compiler?: string): boolean {
  if (config.setting("ts-node", "swc")?.value) return false;
  const named =
    compiler ?? variable(context, "TS_NODE_COMPILER")?.value ?? config.setting("ts-node", "compiler")?.value;
  return named === undefined ? patchesCompiler(survey.project) : isPatchedCompiler(named);
}

const TSCONFIG_VARIABLES = ["TS_NODE_PROJECT", "TSX_TSCONFIG_PATH", "SWC_NODE_PROJECT"];

/** typewire/register chooses the format of each file itself, and checks no types. */
const NEEDLESS_OPTIONS =
  /^(module|moduleResolution|types|esModuleInterop|isolatedModules|sourceMap|strict.*|no[A-Z].*|skip.*)$/;

/** Refuses compiler options that hold only under ts-node, if they change what runs. */
export function refuseOwnOptions(options: unknown): void {
  const json = typeof options === "string" ? objectIn(options) : asObject(options);
  const own = Object.keys(json).find((name) => !NEEDLESS_OPTIONS.test(name));
  if (own) throw new NotWired(`it sets the compiler option "${own}" for ts-node alone`);
}

/** Carries over what the environment and the tsconfig tell a loader. It throws `NotWired` for what cannot be. */
export function carrySettings(survey: Survey, context: Context, loader: string, config: Tsconfig): void {
  if (loader.startsWith("ts-node")) {
    refuseOwnOptions(variable(context, "TS_NODE_COMPILER_OPTIONS")?.value);
    refuseOwnOptions(config.setting("ts-node", "compilerOptions")?.value);
    const preloads = asStrings(config.setting("ts-node", "require")?.value);
    const lost = preloads.find((name) => packageOf(name) !== "tsconfig-paths");
    if (lost) throw new NotWired(`"ts-node" in ${survey.project.shown(config.file)} preloads ${lost}`);
    if (config.setting("ts-node", "moduleTypes")) throw new NotWired("its tsconfig gives ts-node moduleTypes");
  }
  if (
    loader.startsWith("@swc") &&
    /"plugins"\s*:\s*\[\s*\[/.test(survey.plan.read(path.join(context.cwd, ".swcrc")) ?? "")
  )
    throw new NotWired("swc runs plugins of its own there");
  const { dependencies } = survey.project.manifest;
  if (loader in asObject(dependencies) && !("typescript" in asObject(dependencies)))
    survey.advice.add(`${REGISTER} needs typescript where it runs. If that is in production, make it a dependency.`);
  const word = TSCONFIG_VARIABLES.map((name) => context.variables.get(name)).find(Boolean);
  if (!word || context.variables.has("TYPEWIRE_TSCONFIG") || survey.renamed.has(word)) return;
  survey.renamed.add(word);
  replace(word, textOf(word).replace(/\w+(?==)/, "TYPEWIRE_TSCONFIG"));
}

/** Gives an option another name and value, in the form in which it is written. */
export function rewriteOption({ words }: Option, name: string, value: string): void {
  if (words.length === 1) return replace(words[0], `${name}=${value}`);
  replace(words[0], name);
  replace(words[1], value);
}

/**
 * Node runs every `--require` before any `--import`, and so before typewire/register. The project's own files that were
 * required after the loader are therefore imported instead. tsconfig-paths goes, since typewire/register follows `paths`.
 */
export function followRegister(options: readonly Option[], context: Context): void {
  const required = options.filter(({ name, value }) => value && (name === "-r" || name === "--require"));
  const paths = required.filter(({ value }) => packageOf(value!.value) === "tsconfig-paths");
  const kept = required.filter((option) => !paths.includes(option));
  const fileOf = ({ value }: Option): string | undefined =>
    value!.value.startsWith(".") ? fileAt(pathIn(context, value!)) : undefined;
  const lastPackage = kept.findLastIndex((option) => !fileOf(option));
  for (const [at, option] of kept.entries()) {
    const file = fileOf(option);
    if (file && at > lastPackage) rewriteOption(option, "--import", relativeTo(context, file, "./"));
    else if (isSource(file ?? option.value!.value))
      throw new NotWired(`it requires ${option.value!.value}, which Node would load before ${REGISTER}`);
  }
  paths.flatMap(({ words }) => words).forEach(remove);
}

/** A path as a word of a command. */
export function relativeTo({ cwd }: Context, file: string, prefix = ""): string {
  const relative = path.relative(cwd, file).replaceAll(path.sep, "/");
  return quoted(relative.startsWith("../") ? relative : prefix + relative);
}

/** Puts typewire/register in the place of the first of Node's loaders, and removes the others. */
export function replaceLoaders(options: readonly Option[], loaders: readonly Option[], context: Context): void {
  const [first, ...others] = loaders;
  const isImport = ({ name }: Option): boolean => name === "--import";
  // A module that is imported before the loader's place could not be TypeScript.
  const earlier = options.slice(0, options.indexOf(first)).find(isImport);
  if (earlier && !isImport(first)) insertBefore(earlier.words[0], `--import ${REGISTER}`);
  else rewriteOption(first, "--import", REGISTER);
  [...(earlier && !isImport(first) ? [first] : []), ...others].flatMap(({ words }) => words).forEach(remove);
  followRegister(
    options.slice(options.indexOf(first)).filter((option) => !loaders.includes(option)),
    context,
  );
}
