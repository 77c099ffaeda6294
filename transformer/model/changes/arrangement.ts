// What a file gains for the sake of the whole project's order. It holds no position, so it outlives an edit that only
// moves code.

/** A file of the project, or a specifier as the file `from` writes it. */
export type ImportTarget = { readonly file: string } | { readonly specifier: string; readonly from: string };

/** The index of a step of the file's top level, the path of a file that it loads, or `LAST`. */
export type Slot = number | string;

/** After all that the file imports and loads. */
export const LAST = "";

export interface Arrangement {
  /** The imports to put ahead of each slot. */
  readonly ahead?: readonly { readonly slot: Slot; readonly imports: readonly ImportTarget[] }[];
  /** Default namespaces that a request of this file needs before their load runs. */
  readonly namespaces?: readonly { readonly module: string; readonly namespace: string }[];
  /** By load, the modules whose injectables wait for it. */
  readonly holds?: readonly (readonly string[])[];
  /** The modules that another file holds, and that this program imports for itself. */
  readonly releases?: readonly string[];
}

/** By path and by load, the files that it takes. A file whose loads take all that they find has no entry. */
export type LoadSelection = ReadonlyMap<string, readonly (readonly string[])[]>;
