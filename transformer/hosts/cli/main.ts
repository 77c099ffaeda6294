#!/usr/bin/env node
// The `typewire` command. A build takes tsc's arguments and loads no other command.
/* eslint-disable @typescript-eslint/no-require-imports -- each command loads only its own code */
import "./start-up";
import { SetUpError } from "../../session/set-up-error";
import { asksForHelp } from "./build-flags";
import type * as BuildModule from "./build-command";
import type * as CommandsModule from "./commands";
import { terminalOn } from "./terminal";

const out = terminalOn(process.stdout);
const err = terminalOn(process.stderr);
const [name, ...args] = process.argv.slice(2);
// To tsc, 2 means that outputs were written.
const couldNotRun = name === "build" ? 1 : 2;

try {
  if (name === "build" && !asksForHelp(args))
    process.exitCode = (require("./build-command") as typeof BuildModule).runBuild(args, out);
  else if (!(require("./commands") as typeof CommandsModule).runCommand(out, err)) process.exitCode = couldNotRun;
} catch (error) {
  if (!(error instanceof SetUpError)) throw error;
  err.write(`${/\berror TS\d/.test(error.message) ? "" : "error: "}${error.message}\n`);
  process.exitCode = couldNotRun;
}
