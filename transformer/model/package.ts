/** What a package.json says. Its paths are from `directory`, with no leading `./`. */
export interface Package {
  readonly name: string;
  readonly directory: string;
  /** The files that an import of the bare name may reach. */
  readonly mains: readonly string[];
  /** Those, and the files that its subpaths name. */
  readonly entries: readonly string[];
  /** It says where its declarations are. */
  readonly hasTypes: boolean;
  /** It needs typewire at run time. */
  readonly usesTypewire: boolean;
}
