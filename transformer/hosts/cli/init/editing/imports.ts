// Adds the import of a plugin to a module, in the module's own style.
import type { Node, Program } from "@babel/types";
import { parseCode } from "./parsers";
import type { Module } from "./modules";
import { bindingOf, descendants, referencesIn, requiredBy } from "./syntax";
import { CannotEdit, insert, lineEndOf } from "./text";
import { importOf } from "./values";

/** A default import. */
export interface Import {
  readonly name: string;
  readonly from: string;
}

/** Whether a module has the import already. It throws `CannotEdit` if the name stands for something else there. */
export function hasImport(module: Module, { name, from }: Import): boolean {
  const [use] = referencesIn(module.root).filter((node) => node.name === name);
  if (!use) return false;
  if (bindingOf(use, module.root) && importOf({ node: use, module })?.from === from) return true;
  throw Object.assign(new CannotEdit(`it has a \`${name}\` of its own`), { file: module.file });
}

function isImport(node: Node): boolean {
  if (node.type === "ImportDeclaration" || node.type === "TSImportEqualsDeclaration") return true;
  return node.type === "VariableDeclaration" && node.declarations.every(({ init }) => requiredBy(init));
}

function lineFor(file: string, program: Program, name: string, specifier: string): string {
  const has = (type: string): boolean => program.body.some((node) => node.type === type);
  if (has("TSExportAssignment") || has("TSImportEqualsDeclaration")) return `import ${name} = require(${specifier})`;
  const usesCommonJs = descendants(program).some(
    (node) => node.type === "Identifier" && /^(require|exports)$/.test(node.name),
  );
  const isCommonJs = file.endsWith(".cjs") || (program.sourceType === "script" && usesCommonJs);
  return isCommonJs ? `const ${name} = require(${specifier})` : `import ${name} from ${specifier}`;
}

/** Adds an import after the others, with their quotes and semicolons. */
export function withImport(text: string, file: string, { name, from }: Import): string {
  const program = parseCode(file, text) as Program;
  const source = (node: Node): string => text.slice(node.start!, node.end!);
  const last = program.body[program.body.findIndex((node) => !isImport(node)) - 1] as Node | undefined;
  const quote = /["']/.exec(source(last ?? program.body[0]))?.[0] ?? '"';
  const end = source(last ?? program.body.at(-1)!).endsWith(";") ? ";" : "";
  const line = lineFor(file, program, name, quote + from + quote) + end;
  const lineEnd = lineEndOf(text);
  if (last) {
    const rest = /^[ \t]*(\/\/[^\r\n]*)?(?=\r?\n)/.exec(text.slice(last.end!))?.[0] ?? "";
    return insert(text, last.end! + rest.length, lineEnd + line);
  }
  // A comment that speaks to a tool belongs to the statement below it.
  const [first] = program.body;
  const comment = first.leadingComments?.at(-1);
  const belongs = comment && /^\*|@ts-(ignore|expect-error)|-next-line/.test(comment.value);
  // With no semicolon, a statement that starts with a bracket would continue the new line.
  const separator = !end && /^[([`]/.test(source(first)) ? ";" : "";
  return insert(text, (belongs ? comment : first).start!, line + separator + lineEnd + lineEnd);
}
