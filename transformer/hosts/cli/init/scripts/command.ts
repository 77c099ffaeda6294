// One command of a script, once all that only starts it has been taken off.
import path from "node:path";
import { CannotEdit } from "../editing/text";
import { afterEquals, textOf } from "./shell";
import type { Word } from "./shell";

/** What a command has from those before it and around it. */
export interface Context {
  cwd: string;
  /** True after a `cd` or the like to a folder that cannot be told. `cwd` is then a guess. */
  lost: boolean;
  /** The `NAME=value` word of each variable that the script has set. */
  variables: ReadonlyMap<string, Word>;
  /** True if Node is started with typewire/register. */
  registered: boolean;
}

/** How a tool is started. */
export interface Start {
  /** The words of `npx`, `pnpm exec` or the like, which only find the tool. */
  readonly launcher: readonly Word[];
  /** The first word of all, before which a variable can be set. */
  readonly first: Word;
}

export interface Command extends Readonly<Context>, Start {
  /** The tool's name, without a path or a version. */
  readonly name: string;
  /** The word that names the tool. */
  readonly word: Word;
  readonly args: readonly Word[];
}

export function variable({ variables }: Context, name: string): Word | undefined {
  const word = variables.get(name);
  return word && afterEquals(word);
}

/** The path that an argument names. It throws `CannotEdit` if the shell computes it. */
export function pathIn({ cwd }: Context, word: Word): string {
  if (!word.literal) throw new CannotEdit(`init cannot tell what ${textOf(word)} stands for`);
  return path.resolve(cwd, word.value);
}

export const valuesOf = (words: readonly Word[]): string[] => words.map(({ value }) => value);

/** The commands of packages whose own scripts have other names. */
const SCRIPT_NAMES: Readonly<Record<string, string>> = { "tsx/cli": "tsx", "ts-node/bin": "ts-node" };

/** The tool that a path under node_modules starts. */
export function toolAt(file: string): string | undefined {
  const [, folder, script] = /(?:^|\/)node_modules\/(?:@[^/]+\/)?([^/]+)\/(?:.*\/)?([^/]+)$/.exec(file) ?? [];
  const stem = script?.replace(/\.([cm]?js|cmd)$/, "");
  return stem && (SCRIPT_NAMES[`${folder}/${stem}`] ?? (/^(cli|bin|index|main|run)$/.test(stem) ? folder : stem));
}

/** The tool that a command's first word names. */
export const toolNamed = ({ value }: Word): string =>
  toolAt(value) ?? value.replace(/^(\/usr)?\/bin\//, "").replace(/(?<=.)@[^/]*$|\.(cmd|exe)$/, "");
