// `typewire check`: the faults of the set-up and of the wiring, with nothing written.
import { isChecked, proofOf } from "../../graph";
import { readPluginOptions } from "../../model/plugin-options";
import type { PluginOptions } from "../../model/plugin-options";
import type { Problem } from "../../model/problems";
import { folderOf } from "../../model/source/paths";
import { Session } from "../../session";
import { findTsconfig, pluginEntry } from "../../session/files/tsconfig";
import { loadToolchain } from "../../session/toolchain";
import type { ProjectConfig, Report } from "../../session/engine";
import { errorsIn, inOrder } from "./build";
import type * as SetUpModule from "./set-up";
import { counted } from "./terminal";
import type { Terminal } from "./terminal";
import { shown, Workspace } from "./workspace";

/** A module, an export or a name that cannot be found, or a referenced project that has not been built. */
const UNRESOLVED = [2304, 2305, 2307, 2503, 2552, 2614, 2694, 2724, 2792, 2834, 2835, 6305];

/**
 * Analysis passes in silence over what the compiler has reported, so such errors would make a clean result a lie. The
 * compiler looks for no others once it has found an error of syntax or in the options.
 */
function blindingErrors(session: Session): Report[] {
  const { reports, complete } = session.build({ write() {}, watching: false });
  return reports.filter(({ code }) => !complete || UNRESOLVED.includes(code));
}

export interface CheckOptions {
  /** As `"graph": "strict"`. */
  readonly strict?: boolean;
  /** Lists the requests that are taken on trust. */
  readonly verbose?: boolean;
}

/** A project that is only referred to keeps its default, since it may be a library that its consumer completes. */
function levelOf(config: ProjectConfig, workspace: Workspace, strict: boolean): PluginOptions["graph"] {
  const { graph } = readPluginOptions(pluginEntry(config)).options;
  return strict && (config.path === workspace.named[0] || (graph && graph !== "off")) ? "strict" : graph;
}

export function check(
  project: string | undefined,
  terminal: Terminal,
  { strict = false, verbose }: CheckOptions = {},
): number {
  const tsconfig = findTsconfig(project, process.cwd());
  const workspace = new Workspace([tsconfig], loadToolchain(folderOf(tsconfig)), "check");
  const count = { errors: 0, warnings: 0, injectables: 0, proved: 0 };
  const trusted: string[] = [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the other commands need not load its parsers
  const { setUpFaults } = require("./set-up") as typeof SetUpModule;
  const setUpRun = { top: workspace.named[0], surveyed: new Set<string>() };
  for (const config of workspace.projects()) {
    const graph = levelOf(config, workspace, strict);
    const session = new Session(workspace.toolchain, config, { options: { graph } }, "check");
    const setUp = setUpFaults(config, session.version, setUpRun);
    const blinding = blindingErrors(session);
    const problems = session.problems.map((problem): Problem =>
      strict && problem.strict ? { ...problem, severity: "error" } : problem,
    );
    const reports = inOrder([...setUp, ...config.errors, ...blinding, ...problems]);
    terminal.write(session.format(reports, terminal.colour));
    count.errors += errorsIn(reports);
    count.warnings += reports.length - errorsIn(reports);
    const { facts } = session.wiring;
    for (const file of facts.files) count.injectables += file.injectables.length;
    const proof = proofOf(session.wiring.graph, isChecked(facts, graph));
    count.proved += proof.proved;
    for (const { at, request, reason } of proof.trusted)
      trusted.push(`${shown(at.file)}:${at.line} - ${request}: ${reason}.\n`);
    session.release();
  }
  const { errors, warnings, injectables, proved } = count;
  if (verbose) terminal.write(trusted.join(""));
  const found = [errors ? counted(errors, "error") : "no errors", ...(warnings ? [counted(warnings, "warning")] : [])];
  const hint = trusted.length && !verbose ? " Add --verbose to list them." : "";
  terminal.write(`Checked ${counted(injectables, "injectable")}: ${found.join(", ")}.\n`);
  terminal.write(`Proved ${counted(proved, "request")}, and took ${trusted.length} on trust.${hint}\n`);
  return errors ? 1 : 0;
}
