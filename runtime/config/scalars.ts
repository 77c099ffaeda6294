// Reads text as the declared type says.
import type { Choice, Literal, Path, ScalarSchema } from "./schema";
import { insteadOf } from "./secrets";
import { closest } from "./closest-name";

/** `reason` continues a sentence that starts with the key. */
export type Reading = { readonly value: Literal } | { readonly reason: string };

const NUMBER = /^([+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|0x[\da-f]+|0o[0-7]+)$/i;

export function expectation(schema: ScalarSchema): string {
  if (typeof schema === "string") return { string: "text", number: "a number", boolean: "true or false" }[schema];
  const spellings = schema.choices.map(([value, name]) =>
    name !== undefined && typeof value === "number" ? `${name} (${value})` : JSON.stringify(value),
  );
  return spellings.length === 1 ? spellings[0] : `one of ${spellings.join(", ")}`;
}

export function readScalar(text: string, schema: ScalarSchema, path: Path): Reading {
  if (schema === "string") return { value: text };
  const word = text.trim();
  const refuse = (hint = ""): Reading => ({
    reason: `must be ${expectation(schema)}${insteadOf(word, path)}.${hint && ` ${hint}`}`,
  });
  if (schema === "number") {
    const doubt = numberDoubt(word);
    return doubt === undefined ? { value: Number(word) } : refuse(doubt);
  }
  const value = schema === "boolean" ? toBoolean(word) : choose(text, schema.choices);
  if (value !== undefined) return { value };
  if (schema === "boolean") return refuse("Yes, no, on, off, 1 and 0 also work.");
  const names = schema.choices.flatMap((choice) => choice.filter((part) => typeof part === "string"));
  // A suggestion would give away most of a value that the message hides.
  const meant = insteadOf(word, path) ? closest(word, names) : undefined;
  return refuse(meant && `Did you mean ${JSON.stringify(meant)}?`);
}

function toBoolean(word: string): boolean | undefined {
  if (/^(true|yes|y|on|1)$/i.test(word)) return true;
  return /^(false|no|n|off|0)$/i.test(word) ? false : undefined;
}

/** `undefined` for a number that can mean only one thing; else a hint, which may be empty. */
function numberDoubt(word: string): string | undefined {
  if (!NUMBER.test(word)) {
    if (!/^[+-]?\d[\d.,'_\s]*$/.test(word)) return "";
    return word.includes(",")
      ? "A comma may be a decimal comma or a thousands separator: write 1.5 or 1500."
      : "Write it with no thousands separator.";
  }
  const value = Number(word);
  if (/^[+-]?0[0-7]+$/.test(word) && Math.abs(value) > 7) {
    return "A leading zero may mean octal: drop it, or write 0o755.";
  }
  const whole = /^[+-]?\d+$|^0[xo]/i.test(word);
  if (!Number.isFinite(value) || (whole && !Number.isSafeInteger(value))) {
    return "It is too large to be held exactly: declare the setting as a string.";
  }
  return undefined;
}

/** The exact spelling comes first, so `off` is `"off"` in `"off" | boolean`. */
function choose(text: string, choices: readonly Choice[]): Literal | undefined {
  const word = text.trim();
  const number = numberDoubt(word) === undefined ? Number(word) : undefined;
  for (const wanted of [text, word, number, toBoolean(word)]) {
    if (choices.some(([value]) => value === wanted)) return wanted;
  }
  return choices.find(([, name]) => name === word)?.[0];
}
