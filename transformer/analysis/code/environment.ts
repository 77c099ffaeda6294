// Where a file reads or sets `process.env`.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { Action, NamePath } from "../../model/code";
import { pathOf } from "./names";

const ENV_FILE_READERS = /^(dotenv(-flow|-expand|-safe)?|@dotenvx\/dotenvx)$/;

/** Whether a path is `process.env`. `imported` is the import of its first name. */
export function namesEnvironment(path: NamePath, imported?: { name: string; specifier: string }): boolean {
  const own = imported?.specifier === "node:process" || imported?.specifier === "process";
  if (own && imported.name === "env") return path.length === 1;
  return path.length === 2 && path[1] === "env" && (own || path[0] === "process");
}

/** What the code around `env`, which is `process.env`, does with it. */
export function environmentUse(syntax: Syntax, env: ts.Node): Action[] {
  const { parent } = env;
  if (syntax.is(parent, "CallExpression") && parent.arguments[0] === env) {
    if (pathOf(syntax, parent.expression)?.join(".") === "Object.assign") return [{ kind: "setsEnv" }];
  }
  if (syntax.is(parent, "VariableDeclaration") && !syntax.is(parent.name, "Identifier")) {
    const elements = parent.name.elements as readonly ts.BindingElement[];
    return elements.map(({ name, propertyName = name, dotDotDotToken }) => ({
      kind: "readsEnv",
      name: !dotDotDotToken && syntax.is(propertyName, "Identifier") ? propertyName.text : undefined,
    }));
  }
  if (!syntax.is(parent, "PropertyAccessExpression", "ElementAccessExpression")) return [{ kind: "readsEnv" }];
  const key = syntax.is(parent, "PropertyAccessExpression") ? parent.name : parent.argumentExpression;
  const named = syntax.is(parent, "PropertyAccessExpression") || syntax.isString(key);
  const holder: ts.Node = parent.parent;
  const { FirstAssignment, LastAssignment } = syntax.kinds;
  const assigned =
    syntax.is(holder, "BinaryExpression") &&
    holder.left === parent &&
    holder.operatorToken.kind >= FirstAssignment &&
    holder.operatorToken.kind <= LastAssignment;
  const kind = assigned || syntax.is(holder, "DeleteExpression") ? "setsEnv" : "readsEnv";
  return [{ kind, name: named ? (key as ts.Identifier).text : undefined }];
}

/** Whether evaluating a package's module sets variables, as `dotenv/config` does. */
export function setsEnvironment(specifier: string): boolean {
  return specifier.endsWith("/config") && ENV_FILE_READERS.test(specifier.slice(0, -"/config".length));
}

/** What a call does to the environment. `specifier` is that of the import at the start of its callee. */
export function environmentCall(path: NamePath, specifier: string | undefined): Action | undefined {
  const name = path[path.length - 1];
  if (name === "loadEnvFile" || (name !== "parse" && specifier && ENV_FILE_READERS.test(specifier)))
    return { kind: "setsEnv" };
  return specifier === "typewire/config" || specifier === "envalid" ? { kind: "readsEnv" } : undefined;
}
