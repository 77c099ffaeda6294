// From a file's rewrites to its edits. The code written here is format 1 of docs/formats.md.
import type { Code, Edit } from "../model/changes/edits";
import type { Shape } from "../model/facts";
import type { Declared, FileOutline, GivenOptions, Rewrite, Span } from "../model/changes/rewrites";
import { declarationCode, matchingCode, siteCode, siteName } from "./calls";
import { Header } from "./header";
import { laterRequests } from "./later-requests";
import { literal } from "./literals";
import {
  DECLARED,
  deferredArguments,
  defersSingletons,
  isDeferrable,
  isShort,
  needsNoImport,
  onceId,
  shortArguments,
} from "./short-forms";
import type { EmitSettings, Runtime, RuntimeCall } from "./target";

/** One file, as its edits are written. */
interface Emitting {
  readonly header: Header;
  readonly outline: FileOutline;
  readonly settings: EmitSettings;
  readonly noImport: boolean;
  readonly defers: boolean;
  /** The statements that make its plain requests. */
  readonly constants: string[];
  readonly asks: (declared: Declared) => readonly string[];
}

/** `callee(first, second, ...)`, leaving out the arguments that are absent. */
function call(callee: string | Span, ...args: (string | Span | Code | undefined)[]): Code {
  const present = args.filter((argument) => argument !== undefined);
  return [callee, "(", ...present.flatMap((argument, at) => [at ? ", " : "", argument].flat()), ")"];
}

/**
 * The site of a request. A plain one is a constant, which the engine folds into its caller. One that may be needed before
 * the top of the file has run, or whose making turns on a feature of the runtime, is made at its first use.
 */
function siteOf({ header, constants }: Emitting, { shape, early }: { shape: Shape; early?: boolean }): string {
  const make = siteCode(header.runtime, shape);
  const plain =
    (shape.kind === "request" || shape.kind === "list") && !shape.options.lazy && !shape.all && !shape.wildcard;
  if (early || !plain) return `(${header.site(siteName(shape))} ??= ${make})`;
  const name = header.fresh(`$${siteName(shape).replace(/\W/g, "").slice(0, 40) || "request"}`);
  constants.push(`const ${name} = /* @__PURE__ */ ${make};\n`);
  return name;
}

function optionsCode(
  runtime: Runtime,
  { own, preset, init, conditional, scoped }: GivenOptions,
): Span | Code | undefined {
  let code = preset ? call(runtime("presetOptions"), preset, own) : own;
  if (init) code = call(runtime("initialised"), code);
  if (conditional) code = call(runtime("conditional"), code);
  return scoped ? call(runtime("scoped"), code) : code;
}

function declaringCall({ form, alias, resource }: Declared, settings: EmitSettings): RuntimeCall {
  if (alias) return "declareAlias";
  if (resource) return "declareResource";
  // `declareFactory` brings along what a factory of an earlier compiler needs, which an application has none of.
  if (form === "factory") return settings.library === false ? "factory" : "declareFactory";
  return form === "class" ? "declareClass" : "declareValue";
}

function declareCode(
  { header: { runtime }, settings, asks }: Emitting,
  declared: Declared,
  target: string | Span | Code | undefined,
  options: GivenOptions | undefined,
): Code {
  const name = declaringCall(declared, settings);
  const { borrows } = declared;
  const asked = asks(declared);
  const extra = [
    ...(asked.length ? [`asks: ${literal(asked)}`] : []),
    ...(borrows || name === "declareFactory" ? [`borrows: ${literal(borrows)}`] : []),
  ];
  return call(
    runtime(name),
    declarationCode(runtime, declared, ...extra),
    target,
    options && optionsCode(runtime, options),
  );
}

function declareAfterCode(emitting: Emitting, rewrite: Extract<Rewrite, { kind: "declareAfter" }>, name: string): Code {
  const { header, settings, asks, noImport } = emitting;
  if (!isShort(rewrite, settings, asks)) return declareCode(emitting, rewrite.declared, name, rewrite.options);
  if (noImport) return [`${DECLARED}.push([`, ...shortArguments(rewrite, name), "])"];
  if (emitting.defers && isDeferrable(rewrite, settings, asks)) {
    return call(header.imports.constant("deferSingleton"), deferredArguments(rewrite, name));
  }
  return call(header.runtime("declare"), shortArguments(rewrite, name));
}

function dynamicSite({ runtime }: Header, rewrite: Extract<Rewrite, { kind: "dynamicRequest" }>): Code {
  const { shape, many, known, args } = rewrite;
  if (shape) return call(runtime("dynamicWith"), `(request, list) => ${siteCode(runtime, shape, true)}`, ...args);
  return call(runtime(many ? "dynamicList" : "dynamic"), literal(known), ...args);
}

function wiringCode(header: Header, { declared, buildable }: Extract<Rewrite, { buildable: unknown }>): string {
  const { runtime } = header;
  const classes = buildable.map((item) =>
    declarationCode(runtime, item.declared, `target: ${header.classGetter(item)}`),
  );
  const name = header.site(declared.name);
  return `${name} ??= ${runtime("wiring")}(${declarationCode(runtime, declared)}, [${classes.join(", ")}])`;
}

/** The expression that takes the place of a call. */
function replacement(emitting: Emitting, rewrite: Extract<Rewrite, { call: unknown }>): Code {
  const { header } = emitting;
  switch (rewrite.kind) {
    case "request": {
      const id = onceId(rewrite, emitting.settings);
      if (id)
        return call(
          emitting.defers ? header.imports.constant("getDeferred") : header.runtime("get"),
          literal(id),
          rewrite.keep,
        );
      const site = siteOf(emitting, rewrite);
      return rewrite.async
        ? call(header.runtime("resolveAsync"), site, rewrite.keep)
        : call(`${site}.get`, rewrite.keep);
    }
    case "classConstruct":
      return call(header.runtime("constructByClass"), rewrite.target);
    case "classRequest":
    case "dynamicRequest": {
      const site =
        rewrite.kind === "classRequest"
          ? call(header.runtime("byClass"), String(rewrite.many), ...rewrite.args)
          : dynamicSite(header, rewrite);
      return rewrite.async ? call(header.runtime("resolveAsync"), site) : [...site, ".get()"];
    }
    case "typeKey":
      return [`(${literal(rewrite.was ? { id: rewrite.was, same: rewrite.id } : { id: rewrite.id })})`];
    case "listInjectables": {
      const { args, was } = rewrite;
      const options = was ? [[`{ was: ${literal(was)}`, ...(args.length ? [", ...", args[0]] : []), " }"]] : args;
      return call(header.runtime("listInjectables"), matchingCode(header.runtime, rewrite), ...options);
    }
    case "prepend": {
      const { callee } = rewrite;
      return call(
        "runtime" in callee ? header.runtime(callee.runtime) : callee,
        literal(rewrite.data),
        ...rewrite.args,
      );
    }
    case "declare": {
      const { declared, target, name, options } = rewrite;
      const named = name === undefined || !target ? target : [`{ [${literal(name)}]: `, target, ` }[${literal(name)}]`];
      return declareCode(emitting, declared, named, options);
    }
    case "construct":
    case "invoke":
      return call(header.runtime(rewrite.kind), wiringCode(header, rewrite), rewrite.target);
    case "load":
      header.load(
        rewrite.modules.map(({ file }) => file),
        rewrite.statement,
      );
      return call(
        header.runtime("load"),
        literal(rewrite.modules.map(({ module }) => module)),
        rewrite.options && call(header.runtime("namespaced"), rewrite.options),
      );
    case "unwrap":
      return rewrite.argument ? ["(", rewrite.argument, ")"] : ["(void 0)"];
  }
}

function editsOfRewrite(emitting: Emitting, rewrite: Rewrite): Edit[] {
  const { header, outline } = emitting;
  switch (rewrite.kind) {
    case "unmet": {
      const code = rewrite.unmet.map(
        ({ bound, types }) => `${header.runtime("unmet")}(${literal(bound)}, ${literal(types)});\n`,
      );
      return [{ kind: "before", at: outline.first!, code }];
    }
    case "remove":
      return [rewrite];
    case "autowire": {
      const { parameter, question, bare } = rewrite;
      return [{ kind: "default", at: parameter, code: [`${siteOf(emitting, rewrite)}.get()`], question, bare }];
    }
    case "declareAfter": {
      const { statement: at } = rewrite;
      const name = rewrite.name ?? header.fresh("default_1");
      const after: Edit = { kind: "after", at, code: ["\n", ...declareAfterCode(emitting, rewrite, name), ";"] };
      return rewrite.name ? [after] : [{ kind: "name", at, position: rewrite.nameAt, name }, after];
    }
    default:
      return [{ kind: "replace", at: rewrite.call, code: replacement(emitting, rewrite) }];
  }
}

export function editsOf(outline: FileOutline, rewrites: readonly Rewrite[], settings: EmitSettings): Edit[] {
  const header = new Header(outline, settings);
  const asks = laterRequests;
  const noImport = needsNoImport(outline, rewrites, settings, asks);
  const defers = defersSingletons(rewrites, settings, asks);
  const emitting: Emitting = { header, outline, settings, noImport, defers, constants: [], asks };
  const edits = rewrites.flatMap((rewrite) => editsOfRewrite(emitting, rewrite));
  const { constants } = emitting;
  const top: Edit[] = constants.length ? [{ kind: "before", at: outline.first!, code: constants }] : [];
  return [...header.edits(), ...top, ...edits];
}
