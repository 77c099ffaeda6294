// A command that `init` does not know. It is never changed, and is reported if its arguments suggest that it runs TypeScript.
import path from "node:path";
import { entriesAt, isSource } from "../project/sources";
import { valuesOf } from "../scripts/command";
import type { Command } from "../scripts/command";
import { names } from "../scripts/options";
import { textOf } from "../scripts/shell";
import type { Word } from "../scripts/shell";
import type { Survey } from "../survey";
import { loaderIn, REGISTER } from "./runners/loaders";

/** These read, write or move files and run none, or they only start the scripts of other packages. */
const HARMLESS = new Set(
  names(`echo printf cat cp mv rm ln ls mkdir rmdir touch chmod test [ true false exit sleep grep sed awk tee head tail wc sort diff
    tar zip unzip curl open kill which read set source . del rd xcopy copy git gh docker docker-compose shx rimraf del-cli cpy cpx
    copyfiles ncp mkdirp eslint tslint oxlint xo standard ts-standard biome prettier dprint oxfmt stylelint cspell markdownlint
    lint-staged husky commitlint typedoc api-extractor madge depcruise knip ts-prune depcheck jscpd type-coverage tsd attw publint
    tsc-alias tsconfig-replace-paths dts-bundle-generator svelte-check svelte-kit ts-patch patch-package prisma drizzle-kit
    graphql-codegen openapi-typescript json2ts ts-json-schema-generator typescript-json-schema supabase tsoa barrelsby
    changeset semantic-release release-it wait-on serve http-server turbo lerna`),
);

/** The commands that arguments may hold: one argument with spaces in it, or all from the name of a tool on. */
function commandsAmong({ project }: Survey, args: readonly Word[]): string[] {
  return args.flatMap(({ value }, at) => {
    if (/\s/.test(value)) return value;
    const isTool = /^(node|tsc|tsx|ts-node|npx|pnpm|yarn|bun)$/.test(value) || project.uses(value);
    // After an option it is more likely that option's value, as in `--ext tsx src`, unless a source file follows.
    const isValue = /^--?\w[^=]*$/.test(args[at - 1]?.value ?? "") && !valuesOf(args.slice(at)).some(isSource);
    return isTool && !isValue ? args.slice(at).map(textOf).join(" ") : [];
  });
}

export function setUpUnknown(survey: Survey, command: Command): void {
  const { name, args, cwd, word } = command;
  if (HARMLESS.has(name) || survey.isTrial) return;
  survey.strangers.push({ script: survey.script, name });
  const values = valuesOf(args);
  if (command.registered || values.some((value) => survey.project.namesEntry(value.replace(/^.*=/, ""), "register")))
    return;
  if (isSource(word.value)) {
    const [line] = survey.plan.read(path.resolve(cwd, word.value))?.split("\n") ?? [];
    if (line?.includes(REGISTER)) return;
    const problem = `starts ${word.value} by its first line, which does not name typewire`;
    return survey.doubt(problem, `Run it with \`node --import ${REGISTER}\`.`, entriesAt([word.value], cwd));
  }
  const loader = values.find((value, at) => {
    const [flag, given] = value.includes("=") ? value.split("=") : [values[at - 1] ?? "", value];
    return /^(-r|--(require|import|loader|require-module|interpreter))$/.test(flag) && loaderIn(given);
  });
  if (loader)
    return survey.doubt(`has ${name} load TypeScript through ${loader}`, `Have ${name} load ${REGISTER} instead.`);
  const inner = commandsAmong(survey, args).find((text) => survey.wouldChange(text, command));
  if (inner)
    return survey.doubt(
      `may start \`${inner}\` through ${name}, a command that init does not know`,
      "Give that part a script of its own, so that init can change it.",
    );
  const [file] = entriesAt(
    values.filter((value, at) => isSource(value) && !/^(-o|--out|-c$|--config)/.test(values[at - 1] ?? "")),
    cwd,
  );
  if (file && !/\.config\.\w+$/.test(file))
    survey.doubt(
      `gives ${survey.project.shown(file)} to ${name}, a command that init does not know`,
      `If it runs that file, have it preload ${REGISTER}, or give it the output of \`typewire build\`.`,
    );
}
