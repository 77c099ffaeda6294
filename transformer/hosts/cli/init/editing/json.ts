// Edits to JSON with comments. Each inserts or replaces one stretch of text, so all the rest stays as it was written.
import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } from "jsonc-parser";
import type { JSONPath, Node, ParseError } from "jsonc-parser";
import { append, CannotEdit, splice } from "./text";

export type Json = Readonly<Record<string, unknown>>;

export const asObject = (value: unknown): Json => (typeof value === "object" && value !== null ? (value as Json) : {});

/** A setting that is a string or a list of them, as a list. */
export const asStrings = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    throw new CannotEdit(`line ${line} is not valid JSON (${printParseErrorCode(errors[0].error)})`);
  }
  if (tree?.type !== "object") throw new CannotEdit("it holds no JSON object");
  return tree;
}

/** JSON on one line, spaced as people write it. */
export function jsonText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(jsonText).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${jsonText(item)}`);
  return members.length ? `{ ${members.join(", ")} }` : "{}";
}

export function valueAt(text: string, path: JSONPath): unknown {
  const node = findNodeAtLocation(treeOf(text), path);
  return node && getNodeValue(node);
}

/** What a file holds. One that is missing or is not valid holds nothing, and its own tool will say so. */
export function objectIn(text: string | undefined): Json {
  try {
    return asObject(valueAt(text ?? "{}", []));
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    return {};
  }
}

const spanOf = ({ offset, length }: Node): { start: number; end: number } => ({ start: offset, end: offset + length });

function addTo(text: string, list: Node, item: string): string {
  return append(text, spanOf(list), list.children!.map(spanOf), item);
}

/** Sets a value, and makes the objects above it that are missing. */
export function withValue(text: string, path: JSONPath, value: unknown): string {
  const tree = treeOf(text);
  const node = findNodeAtLocation(tree, path);
  if (node) return splice(text, spanOf(node), jsonText(value));
  const [above, key] = [path.slice(0, -1), path.at(-1)!];
  const parent = findNodeAtLocation(tree, above);
  if (!parent) return withValue(text, above, { [key]: value });
  if (parent.type !== "object") throw new CannotEdit(`"${above.join(".")}" is not an object`);
  return addTo(text, parent, `${JSON.stringify(key)}: ${jsonText(value)}`);
}

/** Adds an item at the end of an array, which it makes if there is none. */
export function withItem(text: string, path: JSONPath, item: unknown): string {
  const list = findNodeAtLocation(treeOf(text), path);
  if (!list) return withValue(text, path, [item]);
  if (list.type !== "array") throw new CannotEdit(`"${path.join(".")}" is not an array`);
  return addTo(text, list, jsonText(item));
}
