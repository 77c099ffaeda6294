// What can be told from the arguments of `typewire build` before a compiler is loaded.

const SHORT_BUILD_FLAGS: Readonly<Record<string, string>> = { v: "verbose", f: "force", d: "dry" };
/** With one of these tsc compiles nothing. */
const COMPILE_NOTHING = ["init", "showconfig", "listfilesonly", "all", "dry", "clean"];

/** The name of a flag. Like tsc, this takes one dash or two, and any case. */
export const flagOf = (argument: string | undefined): string =>
  /^--?(.+)/.exec(argument ?? "")?.[1].toLowerCase() ?? "";

export const isBuildMode = (args: readonly string[]): boolean => ["b", "build"].includes(flagOf(args[0]));

export function flagsOf(args: readonly string[]): string[] {
  return args.map(flagOf).map((flag) => (isBuildMode(args) && SHORT_BUILD_FLAGS[flag]) || flag);
}

/** Whether the arguments ask for typewire's own help or version. */
export function asksForHelp(args: readonly string[]): boolean {
  return flagsOf(args).some((flag) => ["h", "help", "v", "version"].includes(flag));
}

export function compilesNothing(args: readonly string[]): boolean {
  return flagsOf(args).some((flag) => COMPILE_NOTHING.includes(flag));
}
