// What the compiler derives from the type argument of `loadConfig`. Compiled libraries carry it, so it is part of
// format 1: add forms, and never change the meaning of one.

export type Literal = string | number | boolean;

/** A value of a literal union or an enum, with the name of its enum member if it has one. */
export type Choice = readonly [value: Literal, name?: string];

export type Member = readonly [name: string, schema: Schema, optional?: true];

export type ScalarSchema = "string" | "number" | "boolean" | { readonly choices: readonly Choice[] };

export type SectionSchema = { readonly members: readonly Member[] } | { readonly record: Schema };

export type Schema = ScalarSchema | SectionSchema | { readonly array: Schema };

/** The keys and list positions that lead to a setting. */
export type Path = readonly (string | number)[];

export function isScalar(schema: Schema): schema is ScalarSchema {
  return typeof schema === "string" || "choices" in schema;
}

export function isSection(schema: Schema): schema is SectionSchema {
  return !isScalar(schema) && !("array" in schema);
}
