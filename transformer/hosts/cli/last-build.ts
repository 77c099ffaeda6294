// An incremental build with nothing to do. If all that the last one read and wrote is as it left it, no compiler starts.
import { withSlashes } from "../../model/source/paths";
import type { Session } from "../../session";
import { debug, timed } from "../../session/cache/debug";
import { firstChanged, InputCollector } from "../../session/cache/inputs";
import type { Inputs } from "../../session/cache/inputs";
import { Store } from "../../session/cache/store";

interface BuildRecord {
  readonly inputs: Inputs;
  readonly outputs: Inputs;
  /** What it printed. */
  readonly text: string;
}

export class LastBuild {
  readonly #store: Store | undefined;
  readonly #since = Date.now();
  readonly #inputs = new InputCollector();
  readonly #outputs = new InputCollector();
  #isTracked = true;

  /** `command` is all that decides what a build does and prints, apart from files. */
  constructor(command: unknown) {
    this.#store = Store.open(withSlashes(process.cwd()), ["build", command]);
    // A new one would be the nearest.
    this.#inputs.addFile(withSlashes(`${process.cwd()}/tsconfig.json`));
  }

  /** What the last build printed, if another would do the same. */
  text(): string | undefined {
    const record = this.#store?.read<BuildRecord>();
    if (!record) return undefined;
    const changed = timed("validating the cache", () => firstChanged(record.inputs) ?? firstChanged(record.outputs));
    if (changed) debug(`the project is built, because ${changed} has changed`);
    return changed ? undefined : record.text;
  }

  /** Takes in a project that has been built. Only an incremental one may be passed over, as under tsc. */
  add(session: Session): void {
    const { incremental, composite, outDir, declarationDir, outFile } = session.config.options;
    this.#isTracked &&= Boolean(this.#store && (incremental || composite) && outDir && !outFile);
    this.#isTracked &&= this.#inputs.addProject(session) && !session.config.options.listEmittedFiles;
    if (!this.#isTracked) return;
    for (const { file } of session.wiring.facts.files) this.#inputs.addFile(file);
    for (const folder of [outDir, declarationDir ?? []].flat()) this.#outputs.addTree(folder as string, true);
    for (const { path } of session.wiring.manifests(session.config.options)) this.#outputs.addFile(path);
  }

  /** Takes in a file that the build has written, as its build info may be outside `outDir`. */
  wrote(path: string): void {
    this.#outputs.addFile(path);
  }

  /** Records a build that has had no errors. */
  save(configFiles: readonly string[], text: string): void {
    if (!this.#isTracked) return;
    for (const file of configFiles) this.#inputs.addFile(file);
    const outputs = this.#outputs.inputs(Infinity)!;
    // One project's outputs are the next one's inputs.
    const inputs = this.#inputs.inputs(this.#since, outputs);
    if (inputs) this.#store?.write({ inputs, outputs, text } satisfies BuildRecord);
  }
}
