// What the cache keeps of a project, and how that is made from an open session.
import type { Edit } from "../../model/changes/edits";
import type { Problem } from "../../model/problems";
import type { Session } from "..";
import type { CompilerOptions } from "../engine";
import { editableFiles } from "./editable";
import type { Editable } from "./editable";
import { InputCollector } from "./inputs";
import type { Inputs } from "./inputs";
import { digest } from "./store";

export interface FileRecord {
  readonly text: string;
  readonly edits: readonly Edit[];
  /** The tsconfig lists it, so it belongs to no other project. */
  readonly listed: boolean;
  readonly commonJs: boolean;
  /** It calls `loadInjectionContainer`. */
  readonly loads: boolean;
  readonly editable?: Editable;
}

export interface ProjectRecord {
  readonly tsconfig: string;
  /** It differs whenever the project was analysed from other inputs. */
  readonly generation: string;
  /** All but the texts of `files`. */
  readonly inputs: Inputs;
  readonly options: CompilerOptions;
  readonly hasReferences: boolean;
  readonly problems: readonly Problem[];
  /** The files that the project emits, by path. */
  readonly files: Readonly<Record<string, FileRecord>>;
}

/** `configFiles` are those that led to the session's project. It was opened no earlier than `since`. */
export function recordOf(session: Session, configFiles: readonly string[], since: number): ProjectRecord | undefined {
  const collector = new InputCollector();
  if (!collector.addProject(session)) return undefined;
  for (const file of configFiles) if (!session.has(file)) collector.addFile(file);
  const inputs = collector.inputs(since);
  if (!inputs) return undefined;
  const { config, wiring, problems } = session;
  const listed = new Set(config.fileNames);
  const editable = editableFiles(session);
  const files: Record<string, FileRecord> = {};
  for (const { file, loads } of wiring.facts.files) {
    const edits = wiring.editsFor(file);
    const text = session.textOf(file)!;
    // A file with a fault of syntax is left to the session, which reports it.
    if ((edits.length || text.includes("typewire")) && session.syntaxErrors(file).length) return undefined;
    const traits = { listed: listed.has(file), commonJs: session.isCommonJs(file), loads: loads.length > 0 };
    files[file] = { text, edits, ...traits, editable: editable.get(file) };
  }
  const generation = digest(JSON.stringify([inputs, files]));
  const hasReferences = config.references.length > 0 || configFiles.some((file) => !config.configFiles.includes(file));
  return { tsconfig: config.path, generation, inputs, options: config.options, hasReferences, problems, files };
}
