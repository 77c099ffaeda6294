// npm, pnpm, Yarn and Bun, and their commands that start a tool or another script.
import path from "node:path";
import { asObject, objectIn } from "../../editing/json";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { Script, scriptIn } from "../../scripts/shell";
import type { Word } from "../../scripts/shell";
import type { Survey } from "../../survey";

/** These make a command run in other packages of a workspace, or in another folder. */
const ELSEWHERE = names(
  "-F --filter -C --dir --prefix --cwd --workspace -r --recursive -ws --workspaces -w --workspace-root",
);
const VALUES = names("-F --filter -C --dir --prefix --cwd --workspace -p --package -c --call --loglevel --reporter");
const OWN_VERBS = names("install i add remove update upgrade up link unlink pack publish version create dedupe audit");
const SCRIPT_ALIASES: Readonly<Record<string, string>> = { t: "test", tst: "test" };

/**
 * Surveys a script with the arguments that another gives it, which may name another configuration. That waits until the
 * script has had its own turn, and changes the text of neither.
 */
export function forward(survey: Survey, command: Command, name: string, args: readonly Word[]): void {
  const caller = survey.script;
  if (!args.length || command.lost || command.cwd !== survey.project.folder) return;
  const copies = args.map((word) => ({ ...word, script: new Script(word.script.text) }));
  survey.later.push(() =>
    survey.turn(caller, () => {
      const text = asObject(objectIn(survey.plan.read(survey.project.path("package.json"))).scripts)[name];
      // What is left to do in the script itself has been said already.
      const isLeft = survey.gaps.some(
        ({ script, obstacle }) => script === name && (obstacle || survey.settings.readOnly),
      );
      if (typeof text !== "string" || isLeft) return;
      const first = survey.gaps.length;
      survey.run(new Script(text), { ...survey.context, registered: command.registered }, copies);
      for (const { script } of copies) survey.finish(script, first);
    }),
  );
}

/** Starts the tool that the words name. `outer` has the words before them. */
function launch(survey: Survey, outer: Command, words: readonly Word[], lost: boolean): void {
  if (!words.length) return;
  const launcher = [...outer.launcher, outer.word, ...outer.args.slice(0, outer.args.indexOf(words[0]))];
  survey.start(outer, { assignments: [], words }, { launcher, lost: lost || outer.lost });
}

/** npx, pnpx and bunx. */
export function setUpExec(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, { values: [...VALUES, "-w"], stops: true });
  const call = args.value("-c", "--call");
  if (call) survey.run(scriptIn(call), command);
  else launch(survey, command, args.operands, args.has(...ELSEWHERE));
}

export function setUpPackageManager(survey: Survey, command: Command): void {
  const isNpm = command.name === "npm";
  const syntax = { values: isNpm ? [...VALUES, "-w"] : VALUES, stops: true };
  const before = new Arguments(command.args, syntax);
  const [verb, ...rest] = before.operands;
  if (!verb) return;
  const hasVerb = /^(run|run-script|exec|x|dlx)$/.test(verb.value);
  const after = new Arguments(hasVerb ? rest : before.operands, syntax);
  const [target, ...given] = after.operands;
  const elsewhere = [before, after].some((args) => args.has(...ELSEWHERE)) || /^workspaces?$/.test(verb.value);
  if (!target) return;
  const dashes = given.findIndex(({ value }) => value === "--");

  if (/^(exec|x|dlx)$/.test(verb.value)) {
    // npm keeps the options that come before a `--` for itself.
    if (isNpm && !after.dashes && given.some(({ value }) => value.startsWith("-"))) {
      const text = [target, ...given.slice(dashes + 1)].map(({ script, start, end }) => script.text.slice(start, end));
      return survey.run(new Script(text.join(" ")), command);
    }
    return launch(survey, command, after.operands, elsewhere);
  }
  if (elsewhere) {
    // Any other name is taken for a script of that package, which has its own turn.
    const words = after.operands.slice(verb.value === "workspace" ? 2 : 0);
    return !isNpm && /^(tsc|tsx|ts-node)$/.test(words[0]?.value) ? launch(survey, command, words, true) : undefined;
  }
  if (!hasVerb && OWN_VERBS.includes(verb.value)) return;
  const name = SCRIPT_ALIASES[target.value] ?? target.value;
  const scripts = asObject(objectIn(survey.plan.read(path.join(command.cwd, "package.json"))).scripts);
  if (Object.hasOwn(scripts, name))
    return forward(
      survey,
      command,
      name,
      dashes === 0 || isNpm ? given.slice(dashes < 0 ? given.length : dashes + 1) : given,
    );
  // The others also run a package's command by its name alone.
  if (!isNpm && !(hasVerb && command.name === "pnpm")) launch(survey, command, after.operands, false);
}

/** npm-run-all, run-s and run-p, whose arguments name scripts, each perhaps with arguments of its own. */
export function setUpRunAll(survey: Survey, command: Command): void {
  for (const { value } of command.args) {
    const [name, ...args] = new Script(value).words;
    if (name)
      forward(
        survey,
        command,
        name.value,
        args.filter((word, at) => (at || word.value !== "--") && !/^\{.*\}$/.test(word.value)),
      );
  }
}
