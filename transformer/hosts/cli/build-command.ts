// `typewire build`, from its arguments to its exit code.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { installedFolder } from "../../session/toolchain";
import { buildOnce } from "./build";
import { compilesNothing, readBuildArguments } from "./build-arguments";
import type { Terminal } from "./terminal";
import { buildAndWatch } from "./watch";

/** What compiles nothing needs no wiring, so the project's own tsc does it. */
function leaveToTsc(args: readonly string[]): number {
  const tsc = path.join(installedFolder("typescript", process.cwd()) ?? "typescript", "bin", "tsc");
  return spawnSync(process.execPath, [tsc, ...args], { stdio: "inherit" }).status ?? 1;
}

/** A watcher has no exit code. */
export function runBuild(args: readonly string[], out: Terminal): number | undefined {
  if (compilesNothing(args)) return leaveToTsc(args);
  const options = readBuildArguments(args);
  const terminal = { ...out, colour: options.pretty ?? out.colour };
  for (const name of options.ignored) terminal.write(`--${name} has no effect here. Use it with \`tsc --noEmit\`.\n`);
  return options.watch ? void buildAndWatch(options, terminal) : buildOnce(options, terminal);
}
