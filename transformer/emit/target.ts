import type * as V1 from "../../runtime/v1";
import type { Arrangement, ImportTarget } from "../model/changes/arrangement";
import { folderOf, relativePath } from "../model/source/paths";
import type { FileOutline, Span } from "../model/changes/rewrites";

export type RuntimeCall = Exclude<keyof typeof V1, "revision">;

/** Gives the code for one of the runtime's functions, and has the file import it. */
export type Runtime = (call: RuntimeCall) => string;

/** What a host does with the edited code. The default suits a compiler that writes one output file per source file. */
export interface EmitTarget {
  /** Imports name source files, as a bundler or a loader resolves them, and not the files that are emitted. */
  readonly importsSources?: boolean;
  /** The code is an ES module, whatever the compiler options say. */
  readonly esModule?: boolean;
  /** A module may be evaluated again with fewer declarations, and must then drop the others. */
  readonly hot?: boolean;
}

/** A file's arrangement, placed in its text. */
export interface FileOrder extends Pick<Arrangement, "ahead" | "namespaces" | "releases"> {
  /** The imports to put before statements. */
  readonly before?: readonly { readonly statement: Span; readonly imports: readonly ImportTarget[] }[];
  /** The files that only a load which may not run takes. */
  readonly deferred?: readonly string[];
  readonly held?: readonly { readonly modules: readonly string[]; readonly imported: readonly string[] }[];
}

export interface EmitSettings extends EmitTarget {
  readonly order?: FileOrder;
  /** The project has type declarations, so others may install it beside another version of typewire. */
  readonly library?: boolean;
  /** The file may leave the import of the runtime to the `loadInjectionContainer` that finds it. */
  readonly leavesImport?: boolean;
  readonly caseSensitive: boolean;
  readonly preservesJsx: boolean;
  /** Under `outFile`, modules import each other by these names. */
  readonly moduleNames?: Readonly<Record<string, string>>;
}

export function isCommonJs(outline: FileOutline, settings: EmitSettings): boolean {
  return outline.commonJs && !settings.esModule;
}

/** How the output of one file imports another. */
export function specifierOf(outline: FileOutline, file: string, settings: EmitSettings): string {
  const relative = relativePath(folderOf(outline.file), file, settings.caseSensitive).replace(/^(?!\.\.\/)/, "./");
  if (settings.importsSources) return relative;
  if (settings.moduleNames?.[file]) return settings.moduleNames[file];
  const [, stem, format, jsx] = /^(.*?)(?:\.([cm]?)[jt]s(x?))?$/.exec(relative)!;
  const extension = `.${format ?? ""}js${jsx && settings.preservesJsx ? "x" : ""}`;
  // With no extension, `require` also finds the source under ts-node and ts-jest.
  if (isCommonJs(outline, settings)) return extension === ".js" ? stem : stem + extension;
  // An ES module's specifier is a URL.
  return stem.replace(/[%#?]/g, encodeURIComponent) + extension;
}
