// A program of the project that builds it through a tool's own functions, as is usual with esbuild.
import { stringsUnder } from "../../editing/modules";
import type { Module, Value } from "../../editing/modules";
import { pluginLines } from "../../editing/plugins";
import { descendants, keyOf, specifiersIn, stringIn } from "../../editing/syntax";
import { NotWired } from "../../editing/text";
import { importOf, settingOf } from "../../editing/values";
import { inFile } from "../../plan";
import { isWithin } from "../../project/folders";
import { isGenerated } from "../../project/generated";
import { entriesAt, isSource } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import type { Context } from "../../scripts/command";
import { quoted, Script } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { loaderIn, REGISTER } from "../runners/loaders";
import { BUNDLERS, needOfPlugin, setUpConfigs } from "./configured";
import type { Bundler } from "./configured";

const ESBUILD: Bundler = { name: "esbuild", entry: "esbuild", list: "plugins", files: [] };
const BUN: Bundler = { name: "Bun", entry: "bun", list: "plugins", files: [] };

/** For each package, the bundler and its functions that take a configuration. */
const BUILDERS: Readonly<Record<string, readonly [Bundler, RegExp]>> = {
  esbuild: [ESBUILD, /^(build|context|buildSync)$/],
  bun: [BUN, /^build$/],
  rollup: [BUNDLERS.rollup, /^(rollup|watch)$/],
  webpack: [BUNDLERS.webpack, /^(\*|default|webpack)$/],
  "@rspack/core": [BUNDLERS.rspack, /^(\*|default|rspack)$/],
  vite: [BUNDLERS.vite, /^(build|createServer)$/],
};
const SPAWNERS = ["child_process", "node:child_process", "execa", "shelljs", "zx"];
const COMPILERS = ["@swc/core", "@babel/core", "@vercel/ncc", "rolldown", "tsup", "tsdown", "sucrase"];

/** Most programs name none of these, and need not be parsed. */
const MAY_BUILD =
  /esbuild|\bBun\.build|rollup|webpack|rspack|vite|child_process|execa|shelljs|\bzx\b|swc|babel|ncc|rolldown|tsup|tsdown|sucrase|ts-node|tsx|jiti/;

interface Call {
  readonly from: string;
  readonly name: string;
  readonly args: readonly Value[];
}

/** The calls of a module to what it imports. */
function callsIn(module: Module): Call[] {
  return descendants(module.root).flatMap((node) => {
    if (node.type !== "CallExpression" && node.type !== "TaggedTemplateExpression") return [];
    const callee = node.type === "CallExpression" ? node.callee : node.tag;
    const onBun =
      callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.name === "Bun";
    const imported = onBun ? { from: "bun", name: keyOf(callee) ?? "" } : importOf({ node: callee, module });
    const args = node.type === "CallExpression" ? node.arguments : [node.quasi];
    return imported ? { ...imported, args: args.map((item) => ({ node: item, module })) } : [];
  });
}

/** The command that a call starts, as far as its strings tell. */
function commandOf({ args: [first, second] }: Call): string | undefined {
  const listed = second?.node.type === "ArrayExpression" ? second.node.elements.map(stringIn) : [];
  const text = stringIn(first?.node);
  return text && [text, ...listed.map((item) => (item === undefined ? "$ARGUMENT" : quoted(item)))].join(" ");
}

function setUpBuilder(survey: Survey, context: Context, file: string, from: string, sources: string[]): void {
  const [bundler, functions] = BUILDERS[from];
  const calls = (): Call[] =>
    callsIn(survey.modules.open(file)).filter((call) => call.from === from && functions.test(call.name));
  if (!calls().length) return;
  // Vite reads its configuration file too, unless it is told otherwise.
  const namesFile = calls().some(({ args }) => args[0] && settingOf(args[0], "configFile").length);
  if (from === "vite" && !namesFile) return survey.run(new Script("vite"), context);
  survey.builds = true;
  survey.ensure(
    context,
    needOfPlugin(survey, bundler, () => sources),
    () =>
      inFile(file, pluginLines(bundler), () => {
        if (calls().some(({ name }) => name === "buildSync"))
          throw new NotWired("it calls buildSync, which takes no plugins");
        const named = from === "vite" ? calls().flatMap(({ args }) => settingOf(args[0], "configFile")) : [];
        for (const config of named.flatMap(({ node }) => (node.type === "BooleanLiteral" ? [] : [stringIn(node)])))
          return survey.run(
            new Script(`vite --config ${config === undefined ? "$configFile" : quoted(config)}`),
            context,
          );
        setUpConfigs(survey, bundler, () => calls().flatMap(({ args }) => args.slice(0, 1)), context.cwd);
      }),
  );
}

/** Surveys a file that a script has a runtime start. */
export function setUpProgram(survey: Survey, context: Context, file: string | undefined): void {
  const { plan, project } = survey;
  if (!file) return;
  const outputs = Tsconfig.nearest(plan, context.cwd).paths("compilerOptions", "outDir") ?? [];
  if (outputs.some((folder) => isWithin(folder, file)) || isGenerated(file, project.folder)) return;
  survey.started.add(file);
  if (!isSource(file)) survey.strangers.push({ script: survey.script, name: project.shown(file) });
  const module = MAY_BUILD.test(plan.read(file) ?? "") ? survey.modules.tryOpen(file) : undefined;
  if (!module) return;
  const imports = specifiersIn(module.root);
  const sources = entriesAt(
    stringsUnder(module.root).filter((name) => /\.[cm]?tsx?$/.test(name)),
    context.cwd,
  );
  const shown = project.shown(file);
  // A program in the sources may use such tools for its own work, on files of its users.
  if (isWithin(project.path("src"), file) && isSource(file) && !sources.length) return;

  for (const from of Object.keys(BUILDERS)) setUpBuilder(survey, context, file, from, sources);
  for (const text of callsIn(module).flatMap((call) => (SPAWNERS.includes(call.from) && commandOf(call)) || []))
    survey.runFrom(file, text, context);
  const compiler = imports.find((name) => COMPILERS.includes(name));
  if (
    compiler &&
    sources.length &&
    !project.typewireNames.some((name) => imports.some((item) => item.startsWith(`${name}/`)))
  )
    survey.doubt(
      `runs ${shown}, which compiles with ${compiler}`,
      "Have it use a plugin of typewire, or `typewire build`.",
    );
  const loader = imports.find(loaderIn);
  if (loader && !isSource(file))
    survey.doubt(
      `runs ${shown}, which loads TypeScript through ${loader}`,
      `Have it load ${REGISTER} instead.`,
      sources,
    );
}
