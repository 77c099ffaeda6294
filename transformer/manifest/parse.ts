// Checks a manifest before anything trusts it. Keys that it does not know are let through: format 1 may gain some.
import { FORMAT } from "./format";
import type { Manifest } from "./format";

/** Gives the path of the first part of a value that is wrong, or nothing. */
type Check = (value: unknown, depth: number) => string | undefined;

const MAX_DEPTH = 40;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const holds =
  (test: (value: unknown) => boolean): Check =>
  (value) =>
    test(value) ? undefined : "";
const text = holds((value) => typeof value === "string");
const flag = holds((value) => typeof value === "boolean");
const number = holds((value) => typeof value === "number");
const oneOf = (...values: unknown[]): Check => holds((value) => values.includes(value));
const orNull =
  (check: Check): Check =>
  (value, depth) =>
    value === null ? undefined : check(value, depth);

const listOf =
  (item: Check): Check =>
  (value, depth) => {
    if (!Array.isArray(value)) return "";
    for (const [at, element] of value.entries()) {
      const wrong = item(element, depth + 1);
      if (wrong !== undefined) return `[${at}]${wrong}`;
    }
    return undefined;
  };

function record(required: Record<string, Check>, optional: Record<string, Check> = {}): Check {
  const fields = Object.entries({ ...required, ...optional });
  return (value, depth) => {
    if (!isRecord(value) || depth > MAX_DEPTH) return "";
    for (const [key, check] of fields) {
      const wrong = value[key] === undefined && key in optional ? undefined : check(value[key], depth + 1);
      if (wrong !== undefined) return `.${key}${wrong}`;
    }
    return undefined;
  };
}

const texts = listOf(text);
const filters = { qualifier: text, namespace: text, group: text };
const requestOptions = record(
  {},
  { ...filters, excludeGroups: texts, lazy: flag, optional: flag, was: text, holes: flag },
);

const shape: Check = (value, depth) => {
  const check = isRecord(value) && SHAPES.get(value.kind);
  return check ? check(value, depth) : "";
};
const lookup = record({ options: requestOptions }, { id: text, all: texts, wildcard: text });
const provider = record(
  { inner: shape },
  { passes: listOf(record({ type: text }, { optional: flag, rest: flag })), async: flag },
);
const SHAPES = new Map<unknown, Check>([
  ["request", lookup],
  ["list", lookup],
  ["either", record({ first: shape, second: shape }, { resolvable: flag })],
  ["ifProvided", record({ inner: shape })],
  ["provider", provider],
  ["providers", provider],
  ["keyed", record({ inner: shape })],
  ["members", record({ members: listOf(record({ name: text, shape })) })],
  ["given", record({ index: number, name: text, type: text }, { optional: flag })],
  ["typeKey", record({ id: text })],
  ["wrapped", record({ id: text, options: requestOptions })],
  ["open", record({ owner: text, inner: shape })],
]);

const outline: Check = (value, depth) => record({}, OUTLINE)(value, depth);
const member: Check = (value, depth) => record({ name: text }, { ...OUTLINE, optional: flag })(value, depth);
const OUTLINE = { is: text, value: text, some: listOf(outline), every: listOf(outline), members: listOf(member) };
const generic = record({ parameters: listOf(record({ name: text }, { default: text, bound: text, outline })) });

const injectable = record(
  {
    form: oneOf("class", "factory", "value"),
    name: text,
    types: texts,
    options: record({}, { ...filters, primary: flag, singleton: flag, scoped: flag, fallback: flag, order: number }),
    unknown: texts,
    placement: oneOf("module", "branch", "function"),
    async: flag,
    needs: listOf(orNull(shape)),
    bodies: texts,
  },
  { generic, wraps: text, alias: text, resource: flag },
);

const request = record(
  { shape, async: flag, always: flag },
  { asker: text, body: text, parameter: number, dynamic: flag, buildable: flag },
);

const supply = record(
  { kind: oneOf("scoped", "expected", "test", "resolver"), types: texts },
  { options: record({}, filters) },
);

const moduleEntry = record(
  { id: text, source: text, output: text },
  {
    types: listOf(record({ name: text }, { members: texts })),
    exports: holds((value) => isRecord(value) && Object.values(value).every((id) => typeof id === "string")),
    imports: listOf(record({ module: text, certain: flag })),
    injectables: listOf(injectable),
    requests: listOf(request),
    supplies: listOf(supply),
    loads: listOf(record({ modules: texts }, { defaultNamespace: orNull(text), conditional: flag })),
    starts: flag,
    unmet: listOf(record({ bound: text, types: texts })),
    runs: texts,
    routines: listOf(
      record({ body: text }, { name: text, runs: texts, member: text, getter: flag, owner: text, heritage: texts }),
    ),
    values: holds((value) => isRecord(value) && Object.values(value).every((body) => typeof body === "string")),
  },
);

const manifest = record({ format: oneOf(FORMAT), modules: listOf(moduleEntry) });

export type Parsed =
  | { readonly state: "read"; readonly manifest: Manifest }
  | { readonly state: "damaged"; readonly reason: string }
  | { readonly state: "newer"; readonly format: number };

export function parseManifest(json: string): Parsed {
  let value: unknown;
  try {
    value = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch {
    return { state: "damaged", reason: "it is not JSON" };
  }
  if (!isRecord(value)) return { state: "damaged", reason: "it is not a JSON object" };
  if (typeof value.format === "number" && value.format > FORMAT) return { state: "newer", format: value.format };
  const wrong = manifest(value, 0);
  if (wrong !== undefined) return { state: "damaged", reason: `${wrong.slice(1, 120)} is missing or malformed` };
  return { state: "read", manifest: value as unknown as Manifest };
}
