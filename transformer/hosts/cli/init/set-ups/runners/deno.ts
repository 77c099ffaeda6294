// Deno, which has Node's hooks for modules, but no setting that preloads one. So each task gets the flag.
import { asObject, objectIn, valueAt, withValue } from "../../editing/json";
import type { Plan } from "../../plan";
import { entriesAt, isSource, sourcesAt } from "../../project/sources";
import { valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { insertAfter, replace } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { setUpUnsupported } from "../unsupported";

const PRELOAD = "--preload npm:typewire/register";

const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "preserve",
    "allowImportingTsExtensions": true,
    "verbatimModuleSyntax": true,
    "noEmit": true,
    "strict": true,
    "skipLibCheck": true
  }
}
`;

/** Most of its options take a value only after `=`. */
const SYNTAX = {
  values: names("--preload --import -c --config --import-map --port --host --filter --location --seed --cert"),
};

export function setUpDeno(survey: Survey, command: Command): void {
  const [verb] = command.args;
  if (/^(compile|bundle)$/.test(verb?.value))
    return setUpUnsupported(survey, { ...command, name: `deno ${verb.value}`, args: command.args.slice(1) });
  const hasVerb = /^(run|serve|test|bench)$/.test(verb?.value);
  const isTest = hasVerb && /^(test|bench)$/.test(verb.value);
  const args = new Arguments(command.args.slice(hasVerb ? 1 : 0), { ...SYNTAX, stops: !isTest });
  const [entry, ...rest] = args.operands;
  if (!isTest && entry?.value.startsWith("npm:"))
    return survey.start(command, { assignments: [], words: [{ ...entry, value: entry.value.slice(4) }, ...rest] });
  if (!isTest && (!isSource(entry?.value ?? "") || /^\w+:/.test(entry.value))) return;
  if (args.all("--preload", "--import").some(({ value }) => survey.project.namesEntry(value?.value ?? "", "register")))
    return void survey.tools.add("Deno");
  const need = {
    tool: "Deno",
    problem: "runs TypeScript with Deno, which does not preload typewire/register",
    advice: [`Add \`${PRELOAD} --allow-read --allow-env\` to the command.`],
    sources: () =>
      isTest
        ? sourcesAt(entry ? valuesOf(args.operands) : ["."], command.cwd).filter((file) => /[._/]test\.\w+$/.test(file))
        : entriesAt([entry.value], command.cwd),
  };
  survey.lacks(command, need, () => {
    // A narrower permission is the user's to widen.
    const lacks = (short: string, long: string): boolean =>
      !args.options.some(({ name }) => new RegExp(`^(-[A-Z]*[A${short}][A-Z]*|--allow-(all|${long}))$`).test(name));
    const flags = [PRELOAD, lacks("R", "read") && "--allow-read", lacks("E", "env") && "--allow-env"].filter(Boolean);
    insertAfter(hasVerb ? verb : command.word, (hasVerb ? flags : ["run", ...flags]).join(" "));
    // Deno watches no file that a hook has loaded.
    for (const { words, value } of args.all("--watch")) if (!value) replace(words[0], "--watch=.");
  });
}

/** The tasks of deno.json, each with the place of its command. */
export function denoTasks(plan: Plan, file: string): { name: string; text: string; at: string[] }[] {
  return Object.entries(asObject(objectIn(plan.read(file)).tasks)).flatMap(([name, task]) => {
    const [text, at] = typeof task === "string" ? [task, [name]] : [asObject(task).command, [name, "command"]];
    return typeof text === "string" ? { name, text, at: ["tasks", ...at] } : [];
  });
}

/** Makes the files that typewire needs under Deno. The tsconfig that it creates suits no other tool. */
export function prepareDeno(plan: Plan, file: string): void {
  const { project } = plan;
  if (!project.exists("tsconfig.json"))
    plan.set(project.path("tsconfig.json"), "tells typewire how to read the sources", TSCONFIG);
  const addDefault = (summary: string, at: string[], value: string): void =>
    plan.edit(file, {
      summary,
      lines: [`${JSON.stringify(at.at(-1))}: ${JSON.stringify(value)}`],
      change: (text) => (valueAt(text, at) ? text : withValue(text, at, value)),
    });
  if (!project.scripts.some(([name]) => name === "test"))
    addDefault(
      'has a "test" task that preloads typewire/register',
      ["tasks", "test"],
      `deno test ${PRELOAD} --allow-read --allow-env`,
    );
  if (!project.exists("package.json"))
    addDefault("installs packages in node_modules, where TypeScript finds them", ["nodeModulesDir"], "auto");
}
