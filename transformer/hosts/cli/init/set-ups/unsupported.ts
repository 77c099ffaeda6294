// The tools that compile or run TypeScript, and that `init` cannot set up.
import path from "node:path";
import { kindOf } from "../../../../session/files/disk";
import { isWithin } from "../project/folders";
import { entriesUnder } from "../project/globs";
import { entriesAt, isSource, sourcesAt, testsUnder } from "../project/sources";
import { Tsconfig } from "../project/tsconfigs";
import { valuesOf } from "../scripts/command";
import type { Command } from "../scripts/command";
import { Arguments, names } from "../scripts/options";
import type { Survey } from "../survey";

interface Tool {
  /** Its name, if that is not its command's. */
  readonly title?: string;
  /** What it works on: the files that it is given, the whole project, or tests. */
  readonly takes: "arguments" | "project" | "tests";
  /** The commands of it that compile. With none, all do. */
  readonly verbs?: RegExp;
  readonly advice: string;
  /** Its configuration may name a part of typewire, and it then counts as set up. */
  readonly configurable?: boolean;
}

const BUILD = "Build with `typewire build`, or with a bundler and typewire's plugin for it.";
const AFTER_BUILD = "Have `typewire build` write the JavaScript, and give it that.";
const PRELOAD =
  "Have it preload typewire/register in place of its own loader, or run it on the output of `typewire build`.";
const PLUGIN = "Add typewire's plugin for its bundler to its configuration.";

const each = (commands: string, tool: Tool): [string, Tool][] => names(commands).map((name) => [name, tool]);

export const UNSUPPORTED: Readonly<Record<string, Tool>> = Object.fromEntries([
  ...each("swc babel sucrase", { takes: "arguments", advice: BUILD }),
  ...each("ncc browserify parcel", { takes: "arguments", advice: AFTER_BUILD }),
  [
    "esbuild",
    {
      takes: "arguments",
      advice: "Its command takes no plugins. Call its build() from a script, with the plugin of typewire/esbuild.",
    },
  ],
  [
    "bun build",
    {
      takes: "arguments",
      advice: "Its command takes no plugins. Call Bun.build() from a script, with the plugin of typewire/bun.",
    },
  ],
  ["deno compile", { takes: "arguments", advice: AFTER_BUILD }],
  ["deno bundle", { takes: "arguments", advice: AFTER_BUILD }],
  ...each("babel-node ts-mocha typeorm-ts-node-commonjs typeorm-ts-node-esm", {
    takes: "arguments",
    advice: "Run the program that it starts under `node --import typewire/register`.",
  }),
  [
    "ng",
    {
      title: "Angular's CLI",
      takes: "project",
      verbs: /^(b|build|s|serve|dev|t|test|e2e|run)$/,
      advice: "Keep the code that uses typewire in a package that `typewire build` compiles.",
    },
  ],
  ...each("ngc spack tshy zshy pkgroll microbundle bunchee", { takes: "project", advice: BUILD }),
  ...each("react-scripts tsdx dts", { takes: "project", verbs: /^(start|build|test|watch)$/, advice: BUILD }),
  ...each("expo react-native", {
    title: "Metro",
    takes: "project",
    verbs: /^(start|export|bundle|run)/,
    advice: "typewire has no plugin for Metro.",
    configurable: true,
  }),
  ...each("unbuild rolldown rslib electron-vite vinxi nitro nitropack gatsby craco vue-cli-service wxt", {
    takes: "project",
    verbs: /^(|dev|develop|build|serve|start|test)$/,
    advice: PLUGIN,
    configurable: true,
  }),
  [
    "playwright",
    {
      title: "Playwright's runner",
      takes: "tests",
      verbs: /^test$/,
      advice: "Keep typewire out of what its tests import, or run them on the output of `typewire build`.",
    },
  ],
  [
    "cypress",
    {
      takes: "tests",
      verbs: /^(run|open)$/,
      advice: "Keep typewire out of what its tests import, or add typewire's plugin to its bundler.",
      configurable: true,
    },
  ],
  ...each("karma wtr web-test-runner", { takes: "tests", advice: PLUGIN, configurable: true }),
  ...each("ava tap jasmine cucumber-js uvu tape wdio borp lab qunit", {
    takes: "tests",
    advice: PRELOAD,
    configurable: true,
  }),
]);

/** The TypeScript tests that a runner has, by what they import or by where that runner keeps them. */
function testsOf({ plan }: Survey, { name, cwd, args }: Command): string[] {
  const module = { playwright: "@playwright/test", "cucumber-js": "@cucumber/cucumber" }[name] ?? name;
  const all = entriesUnder(cwd).filter((file) => isSource(file) && !/\.conf(ig)?\.\w+$/.test(file));
  const importing = all.filter((file) => new RegExp(`from\\s*["']${module}(/\\w+)?["']`).test(plan.read(file) ?? ""));
  const given = sourcesAt(
    valuesOf(args.slice(UNSUPPORTED[name].verbs ? 1 : 0)).filter((value) => !/\.conf(ig)?\.\w+$|^-/.test(value)),
    cwd,
  );
  return [...importing, ...given, ...(name === "cypress" ? all.filter((file) => /\.cy\.\w+$/.test(file)) : [])];
}

/** The TypeScript among its arguments, or nothing at all if they name only other files. */
function givenTo({ plan }: Survey, { args, cwd, name }: Command): string[] | undefined {
  const syntax = {
    values: names("-d --out-dir -o --out-file --outdir --outfile --out --dist-dir --config-file --ignore"),
  };
  const operands = valuesOf(new Arguments(args, syntax).operands).filter(
    (value) => !/^(build|run|serve|watch|compile)$/.test(value),
  );
  const files = sourcesAt(operands, cwd);
  const outputs = Tsconfig.nearest(plan, cwd).paths("compilerOptions", "outDir") ?? [];
  const isOther = (value: string): boolean =>
    /\.([cm]?jsx?|css)$/.test(value) ||
    kindOf(path.resolve(cwd, value)) === "folder" ||
    outputs.some((output) => isWithin(output, path.resolve(cwd, value)));
  // Babel takes TypeScript from a folder only if it is told to.
  const takesFolders = name !== "babel" || args.some(({ value }) => /\.tsx?\b/.test(value));
  const compiled = takesFolders ? files : entriesAt(operands.filter(isSource), cwd);
  return compiled.length || !operands.length || !operands.every(isOther) ? compiled : undefined;
}

/** Whether the arguments of a tool, or its configuration, name a part of typewire. */
function namesTypewire({ plan, project }: Survey, { name, args, registered }: Command): boolean {
  const stem =
    { expo: "metro", "react-native": "metro", unbuild: "build", "vue-cli-service": "vue" }[name] ?? name.split("-")[0];
  const files = [...project.files(new RegExp(`^\\.?${stem}(rc|[.-].*|$)`)), project.path(`spec/support/${stem}.json`)];
  const texts = [
    ...valuesOf(args),
    JSON.stringify(project.manifest[stem] ?? ""),
    ...files.map((file) => plan.read(file) ?? ""),
  ];
  return registered || project.typewireNames.some((own) => texts.some((text) => text.includes(`${own}/`)));
}

export function setUpUnsupported(survey: Survey, command: Command): void {
  const { title = command.name, takes, verbs, advice, configurable } = UNSUPPORTED[command.name];
  const args = new Arguments(command.args, {});
  if (args.onlyPrints || verbs?.test(args.operands[0]?.value ?? "") === false) return;
  const sources =
    takes === "arguments"
      ? givenTo(survey, command)
      : takes === "tests"
        ? testsOf(survey, command)
        : Tsconfig.nearest(survey.plan, command.cwd).projects.flatMap((config) => config.sources);
  if (!sources) return;
  // A runner whose tests are all JavaScript runs what another script has built.
  const namesScripts = args.operands.some(({ value }) => /(?<!\.conf|\.config)\.[cm]?js$/.test(value));
  if (takes === "tests" && namesScripts && !args.operands.some(({ value }) => isSource(value))) return;
  const hasScripts = (): boolean =>
    entriesUnder(command.cwd).some((file) =>
      /[.-](test|spec|cy)\.[cm]?jsx?$|[\\/]test[\\/][^\\/]*\.[cm]?js$/.test(file),
    );
  if (takes === "tests" && !sources.length && hasScripts() && (!configurable || !testsUnder(command.cwd).length))
    return;
  if (takes !== "tests") survey.builds = true;
  if (configurable && namesTypewire(survey, command)) return void survey.tools.add(title);
  const problem = `compiles TypeScript with ${title}, which ${configurable ? "init cannot set up" : "cannot run typewire"}`;
  // A tool that takes the whole project may compile only a part of it.
  survey.refuse({
    problem,
    advice: [advice],
    sources: () => sources,
    doubtful: configurable || (takes === "project" && survey.tools.size > 0),
  });
}
