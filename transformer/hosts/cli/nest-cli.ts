// What `check` and `init` read in the `compilerOptions` of nest-cli.json.

export const NEST_PLUGIN = "typewire/nest";

interface NestOptions {
  readonly plugins?: unknown;
  readonly builder?: unknown;
  readonly webpack?: unknown;
}

export function listsNestPlugin({ plugins }: NestOptions): boolean {
  return Array.isArray(plugins) && plugins.some((plugin) => (plugin?.name ?? plugin) === NEST_PLUGIN);
}

/** The builder that the options or the scripts choose in place of tsc. */
export function otherNestBuilder({ builder, webpack }: NestOptions, scripts: readonly string[][]): string | undefined {
  const flags = scripts.map(([, text]) =>
    /\bnest (?:build|start)\b.*?\s(?:(?:-b|--builder)[= ](\w+)|--(webpack)\b)/.exec(text),
  );
  const chosen = [
    (builder as { type?: unknown })?.type ?? builder,
    webpack && "webpack",
    ...flags.map((flag) => flag?.[1] ?? flag?.[2]),
  ];
  return ["swc", "webpack", "rspack"].find((name) => chosen.includes(name));
}
