// The options and operands among a command's arguments.
import { afterEquals } from "./shell";
import type { Word } from "./shell";

export interface Option {
  readonly name: string;
  readonly value?: Word;
  /** The one or two words that it takes up. */
  readonly words: readonly Word[];
  /** False if the syntax does not list it. It is then taken to have no value of its own. */
  readonly known: boolean;
}

export interface Syntax {
  /** The options that take a value. */
  readonly values?: readonly string[];
  /** Those that take the next word, unless that is an option too. */
  readonly optional?: readonly string[];
  readonly switches?: readonly string[];
  /** The first operand ends the options, as Node's script does. */
  readonly stops?: boolean;
}

/** A list that is written as one text. */
export const names = (text: string): string[] => text.trim().split(/\s+/);

export class Arguments {
  readonly options: Option[] = [];
  readonly operands: Word[] = [];
  /** The `--` that ends the options. */
  readonly dashes: Word | undefined;

  constructor(args: readonly Word[], { values = [], optional = [], switches = [], stops = false }: Syntax) {
    let at = 0;
    for (; at < args.length; at++) {
      const [word, next] = [args[at], args[at + 1] as Word | undefined];
      if (word.value === "--") {
        this.dashes = args[at++];
        break;
      }
      if (!/^-./.test(word.value)) {
        if (stops) break;
        this.operands.push(word);
        continue;
      }
      const [name] = word.value.split("=");
      const known = [values, optional, switches].some((list) => list.includes(name));
      const takes = next && (values.includes(name) || (optional.includes(name) && !next.value.startsWith("-")));
      if (name !== word.value) this.options.push({ name, value: afterEquals(word), words: [word], known });
      else if (takes) this.options.push({ name, value: args[++at], words: [word, next], known });
      else this.options.push({ name, words: [word], known });
    }
    this.operands.push(...args.slice(at));
  }

  all(...wanted: string[]): Option[] {
    return this.options.filter(({ name }) => wanted.includes(name));
  }

  has(...wanted: string[]): boolean {
    return this.all(...wanted).length > 0;
  }

  /** The value of the last of these options. */
  value(...wanted: string[]): Word | undefined {
    return this.all(...wanted).at(-1)?.value;
  }

  /** Whether the command only prints its help or its version. */
  get onlyPrints(): boolean {
    return this.has("-h", "--help", "-v", "--version");
  }
}
