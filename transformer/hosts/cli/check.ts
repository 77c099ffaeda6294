// `typewire check`: the faults of the set-up and of the wiring, with nothing written.
import type { Session } from "../../session";
import type { Report } from "../../session/engine";
import { errorsIn, inOrder } from "./build";
import { setUpFaults } from "./set-up";
import { counted } from "./terminal";
import type { Terminal } from "./terminal";
import { Workspace } from "./workspace";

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

export function check(project: string | undefined, terminal: Terminal, _options: CheckOptions = {}): number {
  const workspace = new Workspace(project, "check");
  let errors = 0;
  let warnings = 0;
  let injectables = 0;
  for (const config of workspace.projects()) {
    const { session } = workspace.open(config);
    const setUp = setUpFaults(config, session.version);
    const reports = inOrder([...setUp, ...config.errors, ...blindingErrors(session), ...session.problems]);
    terminal.write(session.format(reports, terminal.colour));
    errors += errorsIn(reports);
    warnings += reports.length - errorsIn(reports);
    for (const file of session.wiring.facts.files) injectables += file.injectables.length;
    workspace.release(config.path);
  }
  const found = [errors ? counted(errors, "error") : "no errors", ...(warnings ? [counted(warnings, "warning")] : [])];
  terminal.write(`Checked ${counted(injectables, "injectable")}: ${found.join(", ")}.\n`);
  return errors ? 1 : 0;
}
