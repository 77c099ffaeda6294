// Checks each source against the schema, lays it over the earlier ones, and builds the result.
import { keyName, MAX_FAULTS } from "./faults";
import type { Fault } from "./faults";
import { expectation, readScalar } from "./scalars";
import { isScalar, isSection } from "./schema";
import type { Member, Path, ScalarSchema, Schema, SectionSchema } from "./schema";
import { masked } from "./secrets";
import { closest } from "./closest-name";
import type { Setting } from "./state";
import { variableName } from "./variable-names";
import type { Written } from "./sources/written";

const MAX_NAMES = 30;
const FAULTY: Setting = { kind: "faulty" };

export class Settings {
  readonly faults: Fault[] = [];
  readonly root: Setting = { kind: "section", entries: new Map() };
  /** Settings that a reported fault was probably meant to set, and that are so not reported missing too. */
  private readonly excused = new Set<string>();

  constructor(
    readonly schema: SectionSchema,
    /** Empty, or ends in an underscore. */
    readonly prefix: string,
  ) {}

  /** There are more faults than a message shows. */
  get overflows(): boolean {
    return this.faults.length > MAX_FAULTS;
  }

  /** A setting, as a message may name it. */
  nameOf(path: Path): string {
    return keyName(masked(this.schema, path));
  }

  /** Lays a whole source over the settings. */
  apply(written: Written): void {
    if (this.merge(this.root, written, this.schema, []) === FAULTY) this.excuse([]);
  }

  applyAt(path: readonly string[], written: Written): void {
    const { source } = written;
    const wrap = (value: Written, key: string): Written => ({
      source,
      kind: "section",
      entries: [{ key, source, value }],
    });
    // An empty variable must not bring an optional section into being.
    const blank = written.kind === "blank" || (written.kind === "text" && !written.text.trim());
    if (!blank || this.reaches(path)) this.apply(path.reduceRight(wrap, written));
  }

  excuse(path: Path): void {
    this.excused.add(JSON.stringify(path));
  }

  /** The checked value. It is complete only if there are no faults afterwards. */
  result(): unknown {
    return this.finish(this.root, this.schema, [], false);
  }

  /** Whether each section above `path` is required or has been set. */
  private reaches(path: readonly string[]): boolean {
    let schema: Schema = this.schema;
    let setting: Setting | undefined = this.root;
    for (const key of path.slice(0, -1)) {
      setting = setting?.kind === "section" ? setting.entries.get(key) : undefined;
      const [, inner, optional]: Member = memberOf(schema as SectionSchema, key)!;
      if (optional && setting?.kind !== "section") return false;
      schema = inner;
    }
    return true;
  }

  private fault(source: string | undefined, path: Path, reason: string): Setting {
    if (!this.overflows) this.faults.push({ source, message: `${this.nameOf(path)} ${reason}` });
    return FAULTY;
  }

  private merge(earlier: Setting | undefined, written: Written, schema: Schema, path: Path): Setting {
    const { source, kind } = written;
    if (kind === "faulty") return this.fault(source, path, written.reason);
    if (kind === "null") return { kind, source };
    if (isScalar(schema)) return this.scalar(written, schema, path) ?? earlier ?? { kind: "empty", source };
    if ("array" in schema) return this.list(written, schema.array, path);
    if (kind === "blank") return earlier ?? { kind: "empty", source };
    if (kind !== "section") return this.fault(source, path, "must be a section of keys and values.");

    const entries = earlier?.kind === "section" ? earlier.entries : new Map<string, Setting>();
    for (const { key, source, value, auxiliary } of written.entries) {
      if (this.overflows) break;
      const member = memberOf(schema, key);
      if (key === "__proto__") this.fault(source, [...path, key], "is not allowed as a key.");
      else if (member) entries.set(key, this.merge(entries.get(key), value, member[1], [...path, key]));
      else if ("members" in schema) this.unknownKey(source, path, key, schema.members, auxiliary);
    }
    return { kind: "section", entries, source };
  }

  private unknownKey(source: string, path: Path, key: string, members: readonly Member[], auxiliary = false): void {
    const names = members.map(([name]) => name);
    const meant = closest(key, names);
    if (auxiliary && (meant === undefined || key === "$schema")) return;
    const moved = meant === undefined ? misplaced(key, this.schema) : undefined;
    let hint = `The settings here are ${names.slice(0, MAX_NAMES).join(", ")}${names.length > MAX_NAMES ? " and more" : ""}.`;
    if (meant) hint = `Did you mean ${this.nameOf([...path, meant])}?`;
    else if (moved?.length === 1) hint = `Did you mean ${keyName(moved)}, at the top level?`;
    else if (moved) hint = `Did you mean ${moved.at(-1)}, nested under ${keyName(moved.slice(0, -1))}?`;
    this.fault(source, [...path, key], `is not a setting. ${hint}`);
    if (meant ?? moved) this.excuse(moved ?? [...path, meant!]);
  }

  /** `undefined` if the source leaves the value empty. */
  private scalar(written: Written, schema: ScalarSchema, path: Path): Setting | undefined {
    if (written.kind === "blank") {
      const { doubt } = written;
      const fits = doubt && "value" in readScalar(doubt.text, schema, path);
      return fits ? this.fault(written.source, path, doubt.reason) : undefined;
    }
    if (written.kind !== "text") {
      return this.fault(written.source, path, `must be ${expectation(schema)}, not a ${written.kind}.`);
    }
    const { text, exact = NaN, doubt } = written;
    if (doubt && schema === "string") return this.fault(written.source, path, doubt);
    if (schema === "number" && !Number.isNaN(exact)) return { kind: "value", value: exact };
    const reading = readScalar(text, schema, path);
    if ("value" in reading) return { kind: "value", value: reading.value };
    return text.trim() ? this.fault(written.source, path, reading.reason) : undefined;
  }

  /** A list replaces an earlier one, so its items are complete at once. */
  private list(written: Written, schema: Schema, path: Path): Setting {
    if (written.kind === "blank") {
      return (isScalar(schema) && this.scalar(written, schema, path)) || { kind: "value", value: [] };
    }
    if (written.kind !== "list") return this.fault(written.source, path, 'must be a list, such as ["a", "b"].');
    const numeric =
      schema === "number" ||
      (typeof schema === "object" &&
        "choices" in schema &&
        schema.choices.every(([value]) => typeof value === "number"));
    if (numeric && written.doubt) return this.fault(written.source, path, written.doubt);
    const value = written.items.map((item, index) => {
      const at = [...path, index];
      return this.finish(this.merge(undefined, item, schema, at), schema, at, false);
    });
    return { kind: "value", value };
  }

  private finish(setting: Setting | undefined, schema: Schema, path: Path, optional: boolean, near?: string): unknown {
    if (setting?.kind === "value") return setting.value;
    if (setting?.kind === "faulty" || (optional && setting?.kind !== "section")) return undefined;
    // A required section need not be written if all of its members are optional.
    if (!isSection(schema) || setting?.kind === "null" || (!setting && "record" in schema)) {
      this.missing(setting, schema, path, near);
      return undefined;
    }
    const entries = setting?.kind === "section" ? setting.entries : new Map<string, Setting>();
    const members = "members" in schema ? schema.members : [...entries.keys()].map((key) => memberOf(schema, key)!);
    const values = members.map(([key, inner, omissible = false]) => {
      const required = "record" in schema && entries.get(key)!.kind === "empty";
      return [
        key,
        this.finish(entries.get(key), inner, [...path, key], omissible && !required, setting?.source ?? near),
      ];
    });
    return Object.fromEntries(values.filter(([, value]) => value !== undefined));
  }

  private missing(
    setting: { kind: string; source?: string } | undefined,
    schema: Schema,
    path: Path,
    near?: string,
  ): void {
    if (this.overflows) return;
    for (let length = 0; length <= path.length; length++) {
      if (this.excused.has(JSON.stringify(path.slice(0, length)))) return;
    }
    const wanted = isScalar(schema) ? expectation(schema) : "array" in schema ? "a list" : "a section";
    if (setting) {
      this.fault(setting.source, path, `is ${setting.kind}, and must be ${wanted}.`);
    } else if (path.every((key) => typeof key === "string") && !masked(this.schema, path).includes("*")) {
      this.fault(
        undefined,
        path,
        `is missing. Set it to ${wanted} in a file or as ${this.prefix}${variableName(path)}.`,
      );
    } else {
      this.fault(near, path, `is missing. Set it to ${wanted}.`);
    }
  }
}

/** Any key is an optional member of a record. */
function memberOf(schema: SectionSchema, key: string): Member | undefined {
  return "record" in schema ? [key, schema.record, true] : schema.members.find(([name]) => name === key);
}

/** The one setting that `key` names from the wrong section, or by its whole path: `maxItems` or `shop.maxItems`. */
function misplaced(key: string, root: Schema): string[] | undefined {
  const paths = (schema: Schema, path: string[]): string[][] =>
    isSection(schema) && "members" in schema
      ? schema.members.flatMap(([name, inner]) => [[...path, name], ...paths(inner, [...path, name])])
      : [];
  const found = paths(root, []).filter((path) => path.at(-1) === key || variableName(path) === variableName([key]));
  return found.length === 1 ? found[0] : undefined;
}
