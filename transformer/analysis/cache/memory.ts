// What one analysis of a project leaves for the next. It is plain data. Without a cache, each starts with an empty one.
import type { ManifestMemo, TypedModule } from "../../manifest/write";
import type { FileSummary } from "../../model/summary";
import type { Arrangement, LoadSelection } from "../../model/changes/arrangement";
import type { FileFacts } from "../../model/facts";
import type { Problem } from "../../model/problems";
import type { ProjectLibraries } from "../modules/libraries";

/** It stays the same object for as long as a file's edits cannot have changed. */
export type FileChange = Pick<FileSummary, "outline" | "rewrites" | "statements">;

/** A file's analysis, joined with the files that its loads discover. */
export interface Linked {
  readonly facts: FileFacts;
  readonly problems: readonly Problem[];
  readonly change: FileChange;
}

/** What holds for as long as the facts of all files are the same but for positions. */
export interface Settled {
  readonly linked: WeakMap<FileSummary, Linked>;
  readonly manifest: ManifestMemo;
  libraries?: ProjectLibraries;
  /** The graph check has found nothing. What it does find has positions, and so is not kept. */
  sound?: boolean;
  /** What the loads leave out and what the files gain, for a kind of host. It too is kept only if it found nothing. */
  order?: {
    readonly esModules: boolean;
    readonly selection: LoadSelection;
    readonly arrangements: ReadonlyMap<string, Arrangement>;
  };
}

export interface FileResults {
  analysis?: FileSummary;
  types?: TypedModule;
}

export interface Memory {
  /** By path. */
  readonly files: Map<string, FileResults>;
  last?: { readonly analyses: readonly FileSummary[]; readonly settled: Settled };
}
