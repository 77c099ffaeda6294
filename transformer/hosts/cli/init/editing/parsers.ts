// The large parsers. Each is loaded when it is first needed, since `typewire check` often needs neither.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Babel from "@babel/parser";
import type { Expression, Program } from "@babel/types";
import type * as Yaml from "yaml";
import { CannotEdit } from "./text";

export function parseYaml(text: string): Yaml.Document.Parsed {
  return (require("yaml") as typeof Yaml).parseDocument(text);
}

/** Parses JavaScript or TypeScript. JSON, with or without comments, is one expression. */
export function parseCode(file: string, text: string): Program | Expression {
  const { parse, parseExpression } = require("@babel/parser") as typeof Babel;
  const options: Babel.ParserOptions = {
    sourceType: /\.m[jt]s$/.test(file) ? "module" : "unambiguous",
    plugins: [
      "typescript",
      "decorators",
      "decoratorAutoAccessors",
      ...(/\.[cm]?ts$/.test(file) ? [] : ["jsx" as const]),
    ],
    createParenthesizedExpressions: true,
    // What the grammar allows and a later rule forbids, such as a parameter's decorator, does not stop the reading.
    errorRecovery: true,
  };
  try {
    return /\.[cm]?[jt]sx?$/.test(file) ? parse(text, options).program : parseExpression(text, options);
  } catch (error) {
    throw new CannotEdit(`it does not parse: ${(error as Error).message}`);
  }
}
