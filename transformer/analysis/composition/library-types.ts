// The type arguments that a library's injectables provide with. A wrapper of the project goes around them, though no
// file of the project need name them, so they are looked for in the declaration files of the program.
import type { Type } from "../../compiler/compiler";
import { exportedTypes } from "../../ids/declared-types";
import { isDeclarationPath } from "../../ids/modules";
import type { FileFacts } from "../../model/facts";
import type { ProgramContext } from "../context";

/** By id, the exported types that `libraries` give as arguments to the generic type `name`. */
export function libraryArguments(
  program: ProgramContext,
  libraries: readonly FileFacts[],
  name: string,
): Map<string, Type> {
  const { compiler, ids } = program;
  const provided = libraries.flatMap(({ injectables }) => injectables.flatMap(({ types }) => types));
  const wanted = new Set(provided.flatMap((id) => (id.startsWith(`${name}<`) ? id.split(/[<>,]/).slice(1) : [])));
  const words = [...wanted].flatMap((id) => /#(\w+)$/.exec(id)?.[1] ?? []);
  const found = new Map<string, Type>();
  if (!words.length) return found;
  const declares = new RegExp(`\\b(class|interface|type) (${words.join("|")})\\b`);
  for (const path of compiler.files()) {
    const file = isDeclarationPath(path) && declares.test(compiler.readFile(path) ?? "") && compiler.fileAt(path);
    if (!file || !compiler.isModule(file)) continue;
    const exported = compiler.exportsOf(file);
    for (const [word, declaration] of exportedTypes(compiler, file)) {
      const id = ids.names.ofDeclaration(declaration);
      const symbol = exported.get(word)!;
      if (id && wanted.has(id) && !compiler.typeParametersOf(symbol).length)
        found.set(id, compiler.declaredType(symbol));
    }
  }
  return found;
}
