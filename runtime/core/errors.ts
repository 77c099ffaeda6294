import type { Entry, ResolutionContext, Query } from "./format-1";
import { chain, globalState } from "./global-state";

type Code =
  | "not-found"
  | "ambiguous"
  | "cycle"
  | "captive"
  | "no-scope"
  | "async"
  | "frozen"
  | "disposed"
  | "invalid"
  | "not-transformed";

/**
 * A request or a registration that cannot be served.
 *
 * @example
 * try { inject<Db>(); } catch (error) { if (error instanceof InjectionError) console.log(error.code, error.path); }
 */
export interface InjectionError extends Error {
  readonly code: Code;
  /** Names from the first request to the one that failed. */
  readonly path: readonly string[];
}

interface InjectionErrorClass {
  new (code: Code, message: string, path?: readonly string[]): InjectionError;
  readonly prototype: InjectionError;
}

/** All copies of the runtime use the class of the first, so that `instanceof` holds for the errors of each. */
function sharedClass(): InjectionErrorClass {
  return ((globalState as { error?: InjectionErrorClass }).error ??= class InjectionError extends Error {
    override name = "InjectionError";

    declare readonly code: Code;
    declare readonly path: readonly string[];

    constructor(code: Code, message: string, path: readonly string[] = []) {
      super(message);
      this.code = code;
      this.path = path;
    }
  });
}

/** The class of every error that typewire throws at run time, for `instanceof`. */
export const InjectionError: InjectionErrorClass = /* @__PURE__ */ sharedClass();

/** An error at the end of the current chain of requests. */
export function failure(code: Code, name: string, message: string): InjectionError {
  const path = [...chain().map((entry) => entry.declaration.name), name];
  // Only the end of a very long chain is printed.
  return new InjectionError(code, path[1] ? `${message}\n  Chain: ${path.slice(-30).join(" -> ")}` : message, path);
}

export function notSync({ declaration: { name } }: Entry): InjectionError {
  return failure("async", name, `${name} is async. Use injectAsync(), or await startContainer() first.`);
}

/** The error of a request for something scoped from where no scope is in reach. */
export function outOfScope(name: string, context: ResolutionContext): InjectionError {
  const holder = context.forSingleton && chain(context).findLast((entry) => entry.options.singleton);
  return holder
    ? failure("captive", name, `Singleton ${holder.declaration.name} would keep scoped ${name}. Use Provider<${name}>.`)
    : failure(
        "no-scope",
        name,
        `${name} is scoped and no scope is open. ${globalState.unfollowed?.() ?? "Use withScope()."}`,
      );
}

/** A type id without its module paths: `Repo<User>`. A string literal type stays whole. */
export function typeName(id: string): string {
  return id.replace(/("(?:\\.|[^"\\])*")|(\.\.\.)?[^\s<>()[\],|&"]+#/g, "$1$2");
}

export function queryName({ id, options }: Query): string {
  return id ? typeName(options.was ?? id) : options.qualifier!;
}

/** The options that selection looks at, as text. */
function filters(options: object): string {
  const text = JSON.stringify(options, ["qualifier", "namespace", "group", "excludeGroups", "primary"]);
  return text === "{}" ? "" : ` ${text}`;
}

/** An error about a request, with a line for each candidate. */
export function requestFailure(code: Code, query: Query, lead: string, entries: Entry[], fix: string): InjectionError {
  const name = queryName(query);
  const lines = entries.map(
    ({ declaration, options, exists }) =>
      `\n  Candidate: ${declaration.name} (${declaration.file})${filters(options)}${exists === false ? ", `when` is false" : ""}`,
  );
  return failure(code, name, `${lead} ${name}${filters(query.options)}.${lines.join("")}\n  ${fix}`);
}
