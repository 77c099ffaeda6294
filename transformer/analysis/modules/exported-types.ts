// What a manifest says of the types of one file.
import type ts from "typescript";
import { declaredTypes, exportedTypes } from "../../ids/declared-types";
import { stemOf } from "../../ids/module-paths";
import { isDeclarationPath } from "../../ids/modules";
import type { TypedModule } from "../../manifest/write";
import { byCodeUnit } from "../../model/source/paths";
import type { ProgramContext } from "../context";

export function moduleTypes({ compiler, ids: { names } }: ProgramContext, file: ts.SourceFile): TypedModule {
  const isModule = compiler.isModule(file);
  const exports = [...(isModule ? exportedTypes(compiler, file) : [])].flatMap(([name, declaration]) => {
    const id = names.ofDeclaration(declaration);
    return id === undefined || names.modules.untraced.has(id) ? [] : [[name, id] as const];
  });
  const path = compiler.pathOf(file);
  return {
    id: names.modules.idOf(file),
    file: path,
    stem: stemOf(path),
    types: [...(isModule ? declaredTypes(compiler.syntax, file) : [])]
      .map(([name, members]) => ({ name, members }))
      .sort((a, b) => byCodeUnit(a.name, b.name)),
    exports: Object.fromEntries(exports.sort(([a], [b]) => byCodeUnit(a, b))),
  };
}

/** The declaration files among the package's sources. A build may copy or bundle them with the rest. */
export function handWritten({ compiler, ids: { names } }: ProgramContext): ts.SourceFile[] {
  const { modules } = names;
  return compiler
    .files()
    .filter((path) => isDeclarationPath(path) && modules.locate(path).home === modules.own)
    .filter((path) => modules.basisOf(path) === "source")
    .map((path) => compiler.fileAt(path)!)
    .filter((file) => compiler.isModule(file));
}
