// What a reader has to know of one library, and how that library's declarations are recognised.
import { readFileSync } from "node:fs";
import path from "node:path";
import type TS from "typescript";
import type { TypeSpelling } from "../sites";

export interface Package {
  readonly name: string;
  readonly version: string;
}

/** How a library behaves, where the three differ. */
export interface Rules {
  readonly name: string;
  /** Whether a package holds the library's declarations. */
  owns(packageName: string): boolean;
  /** The declared name of its global container. */
  readonly globalContainer?: string;
  /** The types whose values stand for a container. */
  readonly containerTypes: readonly string[];
  /** Its other types that have a plain spelling. */
  readonly types: Readonly<Record<string, TypeSpelling>>;
  /** A single request takes the last of several bindings. Elsewhere that is an error. */
  readonly lastWins?: boolean;
  /** A list of no bindings is empty. Elsewhere that is an error. */
  readonly allowsEmptyLists?: boolean;
  /** It awaits the promise of a factory or a value. */
  readonly awaits?: boolean;
  /** The lifetime of a class that it builds without a binding, in any container. */
  readonly implicitLifetime?: "transient" | "singleton";
  /** How many base classes a class inherits from, unless a decorator says otherwise. */
  readonly inherits: number;
  /** A class has one hook of each kind, which hides that of its base. */
  readonly hasOneHook?: boolean;
  /** It builds what the properties of a class ask for before it builds the class. */
  readonly buildsPropertiesFirst?: boolean;
  /** The method that it calls on an instance that it is done with. */
  readonly disposeMethod?: string;
  /** Dropping instances also drops these registered values. */
  readonly dropsValues?: "all" | "of classes";
}

const packages = new Map<string, Package | undefined>();

/** The package that a folder is in. A package.json with no name, which only sets the module type, is passed over. */
function packageAt(folder: string): Package | undefined {
  if (!packages.has(folder)) {
    let found: Package | undefined;
    try {
      found = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
    } catch {
      found = undefined;
    }
    const parent = path.dirname(folder);
    packages.set(folder, found?.name ? found : parent === folder ? undefined : packageAt(parent));
  }
  return packages.get(folder);
}

export function packageOf(file: TS.SourceFile): Package | undefined {
  return file.isDeclarationFile ? packageAt(path.dirname(file.fileName)) : undefined;
}

export const CONSTRUCTOR: TypeSpelling = ([type = "unknown"]) => `new (...args: any[]) => ${type}`;
export const IDENTIFIER: TypeSpelling = ([type = "unknown"]) =>
  `string | symbol | (abstract new (...args: never[]) => ${type})`;
