// The manifest: what the declarations of a compiled package no longer say. This is format 1 of docs/formats.md.
import type { InjectableFact, RequestFact, Shape, SupplyFact, Unmet } from "../model/facts";

export const MANIFEST_NAME = "typewire.json";
export const FORMAT = 1;

/** A class, interface, enum, alias or namespace of types at the top level of a module. */
export interface DeclaredType {
  readonly name: string;
  /** Sorted. A manifest has them only where another module declares the same name. */
  readonly members?: readonly string[];
}

export interface ModuleTypes {
  readonly types: readonly DeclaredType[];
  /** The id behind each exported name of a type, re-exports included. */
  readonly exports: Readonly<Record<string, string>>;
}

/** The calls that lead to a request. Each function or class goes by the name that a request's `body` has. */
export interface ModuleRuns {
  /** What evaluating the module runs. */
  readonly runs?: readonly string[];
  readonly routines?: readonly {
    readonly body: string;
    readonly name?: string;
    readonly runs?: readonly string[];
    /** It is a method, or a `getter`, of this name. */
    readonly member?: string;
    readonly getter?: boolean;
    readonly owner?: string;
    readonly heritage?: readonly string[];
  }[];
  /** What calling an export runs, by its name, or as `name.member`. */
  readonly values?: Readonly<Record<string, string>>;
}

/** Facts with no place in a file, and with module ids for paths. */
export interface ModuleWiring extends ModuleRuns {
  readonly imports: readonly { readonly module: string; readonly certain: boolean }[];
  readonly injectables: readonly (Omit<InjectableFact, "tag" | "at" | "needs"> & {
    readonly needs: readonly (Shape | null)[];
  })[];
  readonly requests: readonly Omit<RequestFact, "at">[];
  readonly supplies: readonly Omit<SupplyFact, "at">[];
  readonly loads: readonly {
    readonly modules: readonly string[];
    readonly defaultNamespace?: string | null;
    readonly conditional?: boolean;
  }[];
  readonly starts: boolean;
  readonly unmet?: readonly Unmet[];
}

/** What is empty or false is left out. */
export interface ManifestModule extends Partial<ModuleTypes>, Partial<ModuleWiring> {
  readonly id: string;
  /** From the root of the package. */
  readonly source: string;
  /** From the folder of the manifest, with no extension. */
  readonly output: string;
}

export interface Manifest {
  readonly format: typeof FORMAT;
  readonly modules: readonly ManifestModule[];
}
