// Reads YAML and JSON. Every scalar is kept as it was written, so that the declared type decides what it means.
import { isAlias, isMap, isScalar, isSeq } from "yaml";
import type { Alias, ParsedNode, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { Unreadable } from "../faults";
import {
  ANCHOR,
  BACKSLASH,
  COMMA,
  FOLDED,
  HASH,
  hasNumberCommas,
  isDamagedPath,
  mayBeText,
  mayBeValue,
} from "./doubts";
import type { Written, WrittenEntry } from "./written";
import { noBreakSpace, parseYaml } from "./yaml-syntax";
import type { Format, Locate, Parsed } from "./yaml-syntax";

const MAX_ALIASED_VALUES = 100_000;
const STRAY_ITEM =
  "A key has no colon and value. If a number has a decimal comma, write 1.5; put text with a comma in quotes.";
const PLAIN_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|seq|map)$/;
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** An escape that a letter of a path can make. A backslash before it is itself escaped. */
const ESCAPE = /(?<!\\)(?:\\\\)*\\(?!u[\da-fA-F]{4})[^\\"/\s]/;

/** With `upTo`, it reads about that many characters. */
export function readYaml(text: string, locate: Locate, upTo?: number): Written {
  return new DocumentReader(text, "YAML", locate, upTo).read();
}

/** JSON is a subset of YAML, whose parser keeps lines and spelling. Comments and trailing commas are allowed. */
export function readJson(text: string, locate: Locate, upTo?: number): Written {
  const bare = text.replace(STRING_OR_COMMENT, (token) => (token[0] === '"' ? token : token.replace(/./g, " ")));
  return new DocumentReader(bare, "JSON", locate, upTo).read();
}

class DocumentReader {
  private readonly parsed: Parsed;
  /** Each anchor's value, and how many values that holds with its own aliases expanded. */
  private readonly anchors = new Map<string, { value: Written; size: number }>();
  private size = 0;
  private aliased = 0;
  /** The key whose value is being read. */
  private key = "";

  constructor(
    private readonly text: string,
    private readonly format: Format,
    locate: Locate,
    upTo?: number,
  ) {
    this.parsed = parseYaml(text, format, locate, upTo);
  }

  read(): Written {
    return this.value(this.parsed.root, this.parsed.sourceAt(0));
  }

  private value(node: ParsedNode | null | undefined, outer: string): Written {
    if (!node) return { source: outer, kind: "blank" };
    const source = this.parsed.sourceAt(node.range[0]);
    if (isAlias(node)) return this.alias(node, source);
    const before = this.size++;
    const value = this.content(node, source);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before });
    return value;
  }

  private alias(node: Alias, source: string): Written {
    const anchor = this.anchors.get(node.source);
    if (!anchor) {
      return { source, kind: "faulty", reason: "starts with * but names no earlier anchor. Put text in quotes." };
    }
    // An anchor that is used was meant as one.
    if (anchor.value.kind === "blank" || anchor.value.kind === "text")
      Object.assign(anchor.value, { doubt: undefined });
    this.size += anchor.size;
    this.aliased += anchor.size;
    if (this.aliased > MAX_ALIASED_VALUES) {
      throw new Unreadable(source, "Aliases stand for more than 100,000 values, which is the limit.");
    }
    return anchor.value;
  }

  private content(node: Exclude<ParsedNode, Alias>, source: string): Written {
    if (node.tag && !PLAIN_TAG.test(node.tag)) {
      return { source, kind: "faulty", reason: "starts with !, and YAML tags are not supported. Put text in quotes." };
    }
    if (isMap(node)) return { source, kind: "section", entries: this.entries(node, source) };
    if (isSeq(node)) return this.list(node, source);
    return this.scalar(node, source);
  }

  private list(node: YAMLSeq.Parsed, source: string): Written {
    const items = node.items.map((item) => this.value(item, source));
    const flat = node.flow && node.items.every(isScalar);
    const doubtful = flat && hasNumberCommas(this.text.slice(node.range[0] + 1, node.range[1] - 1));
    return { source, kind: "list", items, doubt: doubtful ? COMMA : undefined };
  }

  private blank({ anchor, range }: Scalar.Parsed, source: string): Written {
    if (anchor) return { source, kind: "blank", doubt: { text: `&${anchor}`, reason: ANCHOR } };
    const after = /[ \t]*(#.*)?/y;
    after.lastIndex = range[1];
    const text = after.exec(this.text)![1]?.trim();
    return { source, kind: "blank", doubt: text && mayBeValue(text) ? { text, reason: HASH } : undefined };
  }

  private scalar(node: Scalar.Parsed, source: string): Written {
    const spelling = this.text.slice(node.range[0], node.range[1]);
    if (this.format === "JSON" && !isJsonScalar(spelling)) {
      return { source, kind: "faulty", reason: `is not valid JSON. ${jsonAdvice(spelling)}` };
    }
    if (node.type === "QUOTE_DOUBLE" && isDamagedPath(spelling.slice(1, -1), this.key, ESCAPE)) {
      return { source, kind: "faulty", reason: `${BACKSLASH}, or each backslash twice.` };
    }
    if (node.type !== "PLAIN" || node.tag?.endsWith(":str")) return { source, kind: "text", text: node.source };
    if (/\n[ \t]*- /.test(spelling)) return { source, kind: "faulty", reason: FOLDED };
    const text = node.source.trim();
    if (/^(~|null|Null|NULL)$/.test(text)) return { source, kind: "null" };
    if (!text) return this.blank(node, source);
    return { source, kind: "text", text, doubt: node.anchor && mayBeText(node.anchor, this.key) ? ANCHOR : undefined };
  }

  private entries(node: YAMLMap.Parsed, outer: string): WrittenEntry[] {
    const own = new Map<string, WrittenEntry>();
    const merged = new Map<string, WrittenEntry>();
    for (const pair of node.items) {
      const source = pair.key ? this.parsed.sourceAt(pair.key.range[0]) : outer;
      if (!isScalar(pair.key)) throw new Unreadable(source, "A key must be text. Put a value with { or [ in quotes.");
      const key = pair.key.source;
      // In brackets, YAML takes the 5 of `{ "ratio": 1,5 }` for a key with no value.
      if (node.flow && !pair.value) throw new Unreadable(source, STRAY_ITEM);
      if (pair.key.type === "PLAIN" && /^\u00a0|\u00a0$/.test(key)) throw noBreakSpace(source);
      this.key = key;
      let value = this.value(pair.value, source);
      if (key === "<<" && pair.key.type === "PLAIN") {
        for (const entry of mergedEntries(value, source)) if (!merged.has(entry.key)) merged.set(entry.key, entry);
        continue;
      }
      if (own.has(key)) value = { source, kind: "faulty", reason: "is set twice. Keep one." };
      const auxiliary = key === "$schema" || (!isAlias(pair.value) && Boolean(pair.value?.anchor));
      own.set(key, { key, source, value, auxiliary });
    }
    return [...new Map([...merged, ...own]).values()];
  }
}

function mergedEntries(value: Written, source: string): WrittenEntry[] {
  return (value.kind === "list" ? value.items : [value]).flatMap((item) => {
    if (item.kind !== "section") throw new Unreadable(source, "<< must name the anchor of an earlier section.");
    return item.entries;
  });
}

/** YAML takes more than JSON does, and would read the `\a` of `"C:\apps"` as a bell. Leading zeros are let through. */
function isJsonScalar(spelling: string): boolean {
  try {
    JSON.parse(spelling);
    return true;
  } catch {
    return /^\d+$/.test(spelling);
  }
}

function jsonAdvice(spelling: string): string {
  if (/^[+-]?(nan|inf|infinity)$/i.test(spelling)) return "JSON has no NaN or Infinity.";
  if (spelling.startsWith('"')) return "Write each backslash twice, and a line break as \\n.";
  return "Put text in double quotes, and a comma between values.";
}
