// Hands each command to the set-up of its tool. A new tool gets a row in SET_UPS, and one in `unscripted` if it can be
// used with no script.
import path from "node:path";
import { isGenerated } from "../project/generated";
import type { Project } from "../project/project";
import { toolNamed } from "../scripts/command";
import type { Command, Context, Start } from "../scripts/command";
import { names } from "../scripts/options";
import { quoted } from "../scripts/shell";
import type { SimpleCommand, Word } from "../scripts/shell";
import type { Survey } from "../survey";
import { BUNDLERS, setUpBundler } from "./bundlers/configured";
import { setUpHiddenVite, setUpNext, setUpOnVite, setUpStorybook } from "./bundlers/frameworks";
import { setUpNest } from "./compilers/nest";
import { setUpTsc, setUpTscWatch, setUpTypewire } from "./compilers/tsc";
import { setUpWrangler, WRANGLER_FILES } from "./compilers/workers";
import { setUpBun } from "./runners/bun";
import { setUpDeno } from "./runners/deno";
import { setUpNode, setUpNodeOptions } from "./runners/node";
import { setUpNodemon } from "./runners/nodemon";
import { RUNNERS, setUpRunner } from "./runners/tsx";
import { setUpExec, setUpPackageManager, setUpRunAll } from "./starters/package-managers";
import {
  AFTER_DASHES,
  setUpAfterDashes,
  setUpEach,
  setUpShell,
  setUpShellFile,
  setUpWireit,
  setUpWrapper,
  WRAPPERS,
} from "./starters/wrappers";
import { setUpJest } from "./test-runners/jest";
import { setUpMocha } from "./test-runners/mocha";
import { setUpVitest } from "./test-runners/vitest";
import { setUpUnknown } from "./unknown";
import { setUpUnsupported, UNSUPPORTED } from "./unsupported";

type SetUp = (survey: Survey, command: Command) => void;

const ROWS: readonly (readonly [readonly string[], SetUp])[] = [
  [names("tsc tsgo vue-tsc tspc ttsc"), setUpTsc],
  [["tsc-watch"], setUpTscWatch],
  [["typewire"], setUpTypewire],
  [["nest"], setUpNest],
  [["wrangler"], setUpWrangler],
  [["node"], setUpNode],
  [Object.keys(RUNNERS), setUpRunner],
  [["nodemon"], setUpNodemon],
  [["bun"], setUpBun],
  [["deno"], setUpDeno],
  [Object.keys(BUNDLERS), setUpBundler],
  [["next"], setUpNext],
  [names("react-router remix vite-node"), setUpOnVite],
  [names("astro nuxt nuxi"), setUpHiddenVite],
  [["storybook"], setUpStorybook],
  [["vitest"], setUpVitest],
  [["jest"], setUpJest],
  [["mocha"], setUpMocha],
  [names("npm pnpm yarn"), setUpPackageManager],
  [names("npx pnpx bunx"), setUpExec],
  [names("npm-run-all npm-run-all2 run-s run-p"), setUpRunAll],
  [Object.keys(WRAPPERS), setUpWrapper],
  [AFTER_DASHES, setUpAfterDashes],
  [names("concurrently start-server-and-test start-test server-test"), setUpEach],
  [names("sh bash zsh cross-env-shell chokidar"), setUpShell],
  [["wireit"], setUpWireit],
  [Object.keys(UNSUPPORTED), setUpUnsupported],
];

const SET_UPS = new Map(ROWS.flatMap(([commands, setUp]) => commands.map((name) => [name, setUp] as const)));

const ALIASES = new Map([
  ["_mocha", "mocha"],
  ["conc", "concurrently"],
  ["tsup-node", "tsup"],
  ["webpack-cli", "webpack"],
  ["webpack-dev-server", "webpack"],
]);

/** Takes variables into a context. `words` are the command that they are set for. */
function assign(survey: Survey, context: Context, assignments: readonly Word[], words: readonly Word[]): void {
  const named = assignments.map((word) => [word.value.split("=")[0], word] as const);
  context.variables = new Map([...context.variables, ...named]);
  for (const [name, word] of named)
    if (name === "NODE_OPTIONS" && setUpNodeOptions(survey, word, context, words)) context.registered = true;
}

function changeFolder(context: Context, [target]: readonly Word[]): void {
  if (target?.literal && !/^[-~]/.test(target.value)) context.cwd = path.resolve(context.cwd, target.value);
  // A shell file often starts by going to the package's folder, by way of its own path.
  else if (!/\$0|BASH_SOURCE/.test(target?.value ?? "")) context.lost = true;
}

export function dispatch(survey: Survey, { assignments, words }: SimpleCommand, outer: Context, start?: Start): void {
  const [word, ...args] = words;
  if (!word) return;
  if (word.value === "cd") return changeFolder(outer, args);
  if (word.value === "export" || word.value === "set")
    return assign(
      survey,
      outer,
      args.filter(({ value }) => /^\w+=/.test(value)),
      [],
    );
  const context = { ...outer };
  assign(survey, context, assignments, words);
  const name = ALIASES.get(toolNamed(word)) ?? toolNamed(word);
  const command = { ...context, first: word, launcher: [], ...start, name, word, args };
  survey.started.add(name);
  if (name.endsWith(".sh")) setUpShellFile(survey, command, path.resolve(context.cwd, word.value));
  else (SET_UPS.get(name) ?? setUpUnknown)(survey, command);
}

/** The commands that a user would type for the tools that a package has, and that none of its scripts starts. */
export function unscripted(project: Project, started: ReadonlySet<string>): string[] {
  const has = (...files: string[]): boolean => files.some((file) => project.exists(file));
  const isOwn = (file: string): boolean => !path.basename(file).startsWith(".") && !isGenerated(file, project.folder);
  const hasFramework = project.uses("next") || ["astro", "nuxt"].some((tool) => project.configs(tool).length);
  const bundlers = Object.keys(hasFramework ? {} : BUNDLERS).flatMap((tool) =>
    project
      .configs(tool)
      .filter(isOwn)
      .map((file) => `${tool} --config ${quoted(project.shown(file))}`),
  );
  return [
    ...bundlers,
    project.uses("next") && "next build",
    ...["astro", "nuxt"].map((tool) => project.configs(tool).length > 0 && `${tool} build`),
    has("nest-cli.json") && "nest build",
    !hasFramework && !project.configs("vite").length && has(...WRANGLER_FILES) && "wrangler deploy",
    has("nodemon.json") && "nodemon",
    // A lock file alone may mean that Bun only installs the packages.
    project.uses("@types/bun", "bun-types") && !hasFramework && !bundlers.length && "bun test",
    ...["vitest", "jest", "mocha"].filter((tool) => project.uses(tool)),
  ].filter((command): command is string => typeof command === "string" && !started.has(command.split(" ")[0]));
}
