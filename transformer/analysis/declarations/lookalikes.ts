// Classes that nearly provide a type: they lack `implements`, or they lack `@injectable`. Only an error message asks, so
// the types behind the facts are not kept: the project is analysed once more when they are needed.
import type { Type } from "../../compiler/compiler";
import { providedKeys } from "../../ids/filing";
import type { InjectableFact, TypeQuestions } from "../../model/facts";
import { FileContext } from "../context";
import type { ProgramContext } from "../context";
import { summariseFile } from "../file";

/** Each answer compares a type with every class, so a project full of errors gets only this many. */
const MAX_ANSWERS = 50;

export function lookalikesIn(program: ProgramContext): TypeQuestions["lookalikes"] {
  const { compiler } = program;
  const asked = new Map<string, Type>();
  const classes = new Map<InjectableFact, Type>();
  const answers = new Map<string, InjectableFact[]>();

  const record = (): void => {
    const recorder = {
      asked: (id: string, type: Type): void => void asked.set(id, type),
      declared: (fact: InjectableFact, type: Type): void => void (fact.form === "class" && classes.set(fact, type)),
    };
    for (const file of compiler.sourceFiles()) summariseFile({ ...program, recorder }, file);
  };

  return (id) => {
    if (answers.has(id) || answers.size >= MAX_ANSWERS) return answers.get(id) ?? [];
    if (!answers.size) record();
    const list =
      asked.get(`Array<${id}>`) ?? asked.get(`ReadonlyArray<${id}>`) ?? asked.get(`typewire#Provider<${id}>`);
    const wrapper = list && compiler.view(list);
    const target = asked.get(id) ?? (wrapper?.kind === "named" ? wrapper.arguments[0] : undefined);
    // Everything has the shape of a type that requires nothing.
    const telling = target && compiler.properties(target).some((property) => !property.optional);
    const found = telling
      ? [...classes].filter(
          ([fact, type]) => !fact.types.includes(id) && fact.wraps !== id && compiler.isAssignable(type, target),
        )
      : [];
    answers.set(
      id,
      found.map(([fact]) => fact),
    );
    return answers.get(id)!;
  };
}

export function implementersIn(program: ProgramContext): TypeQuestions["implementers"] {
  const { compiler, ids } = program;
  const { syntax } = compiler;
  const read = () =>
    compiler.sourceFiles().flatMap((file) =>
      file.statements.flatMap((node) => {
        if (!syntax.is(node, "ClassDeclaration") || !node.name || syntax.hasModifier(node, "AbstractKeyword"))
          return [];
        const types = providedKeys(ids, { type: compiler.typeAt(node), written: [] });
        const at = new FileContext(program, file).locate(node.name);
        return node.typeParameters ? [] : { id: types[0], name: node.name.text, at, types };
      }),
    );
  let classes: ReturnType<typeof read> | undefined;
  return (id) => (classes ??= read()).filter(({ types }) => types.includes(id));
}
