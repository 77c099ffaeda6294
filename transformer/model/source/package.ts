/** What a package.json says. Its paths are from `directory`, with no leading `./`. */
export interface Package {
  readonly name: string;
  readonly version?: string;
  readonly directory: string;
  /** The files that an import of the bare name may reach. */
  readonly mains: readonly string[];
  /** Those, and the files that its subpaths name. */
  readonly entries: readonly string[];
  /** It says where its declarations are. */
  readonly hasTypes: boolean;
  /** An import of it may run TypeScript source, and no compiled code. */
  readonly runsSources: boolean;
  /** The name under which it installs typewire, if it does. */
  readonly typewire?: string;
  /** It needs typewire at run time. */
  readonly usesTypewire: boolean;
}

/** By its name, or by the address of its tarball, folder or repository. */
const NAMES_TYPEWIRE = /^(npm|workspace):typewire(@|$)|^(?!npm:)(.*[/:])?typewire(-\d[^/]*\.tgz|\.git)?\/?(#.*)?$/;

/** The other names under which a package.json installs typewire, as `"di": "npm:typewire@1"` does. */
export function aliasesIn(
  json: Readonly<Record<string, unknown>>,
  fields = ["dependencies", "peerDependencies", "devDependencies", "optionalDependencies"],
): string[] {
  const listed = fields.flatMap((field) => Object.entries((json[field] ?? {}) as Record<string, unknown>));
  return listed.flatMap(([name, range]) => (name !== "typewire" && NAMES_TYPEWIRE.test(String(range)) ? name : []));
}
