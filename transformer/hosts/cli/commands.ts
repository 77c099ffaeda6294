// The commands, their options and their help.
import { readFileSync } from "node:fs";
import path from "node:path";
import { Command, CommanderError, Option } from "commander";
import { GRAPH_FORMATS } from "../../drawing";
import type * as MigrateModule from "../../migrate";
import { check } from "./check";
import { graph } from "./graph";
import type * as InitModule from "./init";
import type { Terminal } from "./terminal";

const { version } = JSON.parse(readFileSync(path.join(__dirname, "../../../../package.json"), "utf8"));

function addCommands(program: Command, out: Terminal, err: Terminal): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option("-p, --project <path>", "a tsconfig file or its folder (default: the nearest tsconfig.json)");

  program
    .command("init")
    .description("set up the project's compiler, bundler and test runner for typewire")
    .option("--dry-run", "say what would change, and write nothing")
    .addHelpText("after", "\nExit codes: 0 done, 1 a script does not run typewire yet, 2 it could not run.")
    .action((options) => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- the other commands need not load its parsers
      const { init } = require("./init") as typeof InitModule;
      process.exitCode = init(options, out);
    });

  // This is only its help. build-command.ts runs it.
  command("build", "type-check, wire and emit a project and those that it refers to")
    .option("-b, --build [projects...]", "build these projects, as `tsc -b` does")
    .option("-w, --watch", "build again when a file changes")
    .option("--noEmit", "report errors and write nothing")
    .addHelpText("after", "\nIt takes tsc's other flags too, such as --outDir and --pretty.")
    .addHelpText(
      "after",
      "Exit codes, as tsc's: 0 no errors, 1 errors and outputs skipped, 2 errors and outputs written.",
    );

  command("check", "report the faults of the wiring and of the set-up, and write nothing")
    .option("--strict", 'fail on what may go wrong too, as "graph": "strict" does')
    .option("--verbose", "list the requests that the check takes on trust")
    .addHelpText("after", "\nExit codes: 0 no errors, 1 errors, 2 it could not run.")
    .action(({ project, ...options }) => void (process.exitCode = check(project, out, options)));

  command("graph", "show what is injected where, without running the project")
    .argument("[Type]", "show only what this type or injectable needs, and what needs it")
    .addOption(new Option("-f, --format <format>", "what to print").choices(GRAPH_FORMATS).default("tree"))
    .addHelpText("after", "\nExample: typewire graph --format html > graph.html")
    .action((focus, options) => graph(focus, options, out));

  command("migrate", "rewrite a project that uses tsyringe, InversifyJS or typedi")
    .option("--dry-run", "say what would change, and write nothing")
    .option("--force", "write even if git has changes that are not committed")
    .addHelpText("after", "\nExit codes: 0 done, 1 some sites are left to edit by hand, 2 it could not run.")
    .action((options) => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- no other command needs it
      const { migrate } = require("../../migrate") as typeof MigrateModule;
      process.exitCode = migrate(options, out, err);
    });
}

/** Runs the command that the process's arguments name. Gives false if they are not understood. */
export function runCommand(out: Terminal, err: Terminal): boolean {
  const program = new Command("typewire")
    .description("Dependency injection for TypeScript, checked by the compiler")
    .version(version, "-v, --version", "print the version of typewire")
    .configureOutput({ writeOut: out.write, writeErr: err.write })
    .showHelpAfterError("Add --help to see the commands and their options.")
    .exitOverride();
  addCommands(program, out, err);
  try {
    program.parse();
    return true;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0;
    throw error;
  }
}
