// `typewire build`, from its arguments to its exit code.
/* eslint-disable @typescript-eslint/no-require-imports -- a build with nothing to do loads none of the compiler's side */
import { spawnSync } from "node:child_process";
import path from "node:path";
import { installedFolder } from "../../session/files/disk";
import type * as BuildModule from "./build";
import type * as ArgumentsModule from "./build-arguments";
import { compilesNothing } from "./build-flags";
import { LastBuild } from "./last-build";
import type { Terminal } from "./terminal";
import type * as WatchModule from "./watch";

/** What compiles nothing needs no wiring, so the project's own tsc does it. */
function leaveToTsc(args: readonly string[]): number {
  const tsc = path.join(installedFolder("typescript", process.cwd()) ?? "typescript", "bin", "tsc");
  return spawnSync(process.execPath, [tsc, ...args], { stdio: "inherit" }).status ?? 1;
}

/** A watcher has no exit code. */
export function runBuild(args: readonly string[], out: Terminal): number | undefined {
  if (compilesNothing(args)) return leaveToTsc(args);
  const last = new LastBuild([args, out.colour]);
  const printed = last.text();
  if (printed !== undefined) return (out.write(printed), 0);
  const options = (require("./build-arguments") as typeof ArgumentsModule).readBuildArguments(args);
  const terminal = { ...out, colour: options.pretty ?? out.colour };
  for (const name of options.ignored) terminal.write(`--${name} has no effect here. Use it with \`tsc --noEmit\`.\n`);
  if (options.watch) return void (require("./watch") as typeof WatchModule).buildAndWatch(options, terminal);
  const isRepeatable = options.emit && !options.buildFlags.has("force") && !options.ignored.length;
  return (require("./build") as typeof BuildModule).buildOnce(options, terminal, isRepeatable ? last : undefined);
}
