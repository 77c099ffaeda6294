// From a file's rewrites to its edits. The code written here is format 1 of docs/formats.md.
import type { Code, Edit } from "../model/edits";
import type { Shape } from "../model/facts";
import type { Declared, FileOutline, OptionsSpan, Rewrite, Span } from "../model/rewrites";
import { declarationCode, siteCode, siteName } from "./calls";
import { Header } from "./header";
import { literal } from "./literals";
import type { EmitSettings } from "./target";

const DECLARE = { class: "declareClass", factory: "declareFactory", value: "declareValue" } as const;

/** `callee(first, second, ...)`, leaving out the arguments that are absent. */
function call(callee: string | Span, ...args: (string | Span | Code | undefined)[]): Code {
  const present = args.filter((argument) => argument !== undefined);
  return [callee, "(", ...present.flatMap((argument, at) => [at ? ", " : "", argument].flat()), ")"];
}

/** The site of a request, made at its first use and kept in a variable of its own. */
function cachedSite(header: Header, shape: Shape, make = siteCode(header.runtime, shape)): string {
  const name = header.site(siteName(shape));
  // V8 compares with `undefined` in one step, and takes several to test whether an object is truthy.
  return `(${name} === void 0 ? (${name} = ${make}) : ${name})`;
}

function declareCode(
  { runtime }: Header,
  declared: Declared,
  target: string | Span | Code,
  options: OptionsSpan | undefined,
): Code {
  let given: Span | Code | undefined = options && { start: options.start, end: options.end };
  if (options?.conditional) given = call(`${runtime}.conditional`, given);
  if (options?.scoped) given = call(`${runtime}.scoped`, given);
  return call(`${runtime}.${DECLARE[declared.form]}`, declarationCode(runtime, declared), target, given);
}

function wiringCode(header: Header, { declared, buildable }: Extract<Rewrite, { buildable: unknown }>): string {
  const { runtime } = header;
  const classes = buildable.map((item) =>
    declarationCode(runtime, item.declared, `target: ${header.classGetter(item)}`),
  );
  const name = header.site(declared.name);
  return `${name} || (${name} = ${runtime}.wiring(${declarationCode(runtime, declared)}, [${classes.join(", ")}]))`;
}

/** The expression that takes the place of a call. */
function replacement(header: Header, rewrite: Extract<Rewrite, { call: unknown }>): Code {
  switch (rewrite.kind) {
    case "request": {
      const site = cachedSite(header, rewrite.shape);
      return rewrite.async
        ? call(`${header.runtime}.resolveAsync`, site, rewrite.keep)
        : call(`${site}.get`, rewrite.keep);
    }
    case "dynamicRequest": {
      const site = call(
        `${header.runtime}.${rewrite.many ? "dynamicList" : "dynamic"}`,
        literal(rewrite.known),
        ...rewrite.args,
      );
      return rewrite.async ? call(`${header.runtime}.resolveAsync`, site) : [...site, ".get()"];
    }
    case "typeKey":
      return [`(${literal({ id: rewrite.id })})`];
    case "listInjectables":
      return call(`${header.runtime}.listInjectables`, literal(rewrite.id), ...rewrite.args);
    case "prepend": {
      const { callee } = rewrite;
      return call(
        "runtime" in callee ? `${header.runtime}.${callee.runtime}` : callee,
        literal(rewrite.data),
        ...rewrite.args,
      );
    }
    case "declare": {
      const { declared, target, name, options } = rewrite;
      const named = name === undefined ? target : [`{ [${literal(name)}]: `, target, ` }[${literal(name)}]`];
      return declareCode(header, declared, named, options);
    }
    case "construct":
    case "invoke":
      return call(`${header.runtime}.${rewrite.kind}`, wiringCode(header, rewrite), rewrite.target);
    case "load":
      header.load(
        rewrite.modules.map(({ file }) => file),
        rewrite.statement,
      );
      return call(
        `${header.runtime}.load`,
        literal(rewrite.modules.map(({ module }) => module)),
        rewrite.options && call(`${header.runtime}.namespaced`, rewrite.options),
      );
    case "unwrap":
      return rewrite.argument ? ["(", rewrite.argument, ")"] : ["(void 0)"];
  }
}

function editsOfRewrite(header: Header, rewrite: Rewrite): Edit[] {
  switch (rewrite.kind) {
    case "remove":
      return [rewrite];
    case "autowire": {
      const { parameter, shape, question, bare } = rewrite;
      return [{ kind: "default", at: parameter, code: [`${cachedSite(header, shape)}.get()`], question, bare }];
    }
    case "declareAfter": {
      const { statement: at, declared, options } = rewrite;
      const name = rewrite.name ?? header.fresh("default_1");
      const after: Edit = { kind: "after", at, code: ["\n", ...declareCode(header, declared, name, options), ";"] };
      return rewrite.name ? [after] : [{ kind: "name", at, position: rewrite.nameAt, name }, after];
    }
    default:
      return [{ kind: "replace", at: rewrite.call, code: replacement(header, rewrite) }];
  }
}

export function editsOf(outline: FileOutline, rewrites: readonly Rewrite[], settings: EmitSettings): Edit[] {
  const header = new Header(outline, settings);
  const edits = rewrites.flatMap((rewrite) => editsOfRewrite(header, rewrite));
  return [...header.edits(), ...edits];
}
