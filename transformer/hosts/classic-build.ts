// One program of TypeScript 4.9 to 6, analysed once and when first needed.
import type ts from "typescript";
import { classicCompiler } from "../compiler/classic";
import type { Disk, TypeScript } from "../compiler/classic";
import type { Compiler } from "../compiler/compiler";
import { applyToTree } from "../emit/apply-tree";
import type { Edit } from "../model/edits";
import { readPluginOptions } from "../model/plugin-options";
import type { Problem } from "../model/problems";
import { wire } from "../pipeline";
import type { Wiring } from "../pipeline";
import { toDiagnostic } from "./classic-diagnostics";

export class ClassicBuild {
  #result: { compiler: Compiler; wiring: Wiring; problems: readonly Problem[] } | undefined;
  readonly #diagnostics = new Map<Problem["severity"], ts.Diagnostic[]>();

  constructor(
    readonly api: TypeScript,
    readonly program: ts.Program,
    private readonly entry: object | undefined,
    private readonly disk?: Disk,
  ) {}

  #analysed(): { compiler: Compiler; wiring: Wiring; problems: readonly Problem[] } {
    if (!this.#result) {
      const { options, problems } = readPluginOptions(this.entry);
      const compiler = classicCompiler(this.api, this.program, this.disk);
      const wiring = wire(compiler, options);
      this.#result = { compiler, wiring, problems: [...problems, ...wiring.problems] };
    }
    return this.#result;
  }

  get wiring(): Wiring {
    return this.#analysed().wiring;
  }

  /** The same objects at each call, so that a host which drops duplicates by identity drops them. */
  diagnostics(severity: Problem["severity"]): readonly ts.Diagnostic[] {
    if (!this.#diagnostics.has(severity)) {
      const problems = this.#analysed().problems.filter((problem) => problem.severity === severity);
      this.#diagnostics.set(
        severity,
        problems.map((problem) => toDiagnostic(this.api, this.program, problem)),
      );
    }
    return this.#diagnostics.get(severity)!;
  }

  editsFor(file: ts.SourceFile): readonly Edit[] {
    const { compiler, wiring } = this.#analysed();
    return wiring.editsFor(compiler.pathOf(file));
  }

  readonly transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
    applyToTree(this.api, context, file, this.editsFor(file));
}
