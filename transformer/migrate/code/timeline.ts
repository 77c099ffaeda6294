// When a piece of code runs: in which programs, in which order, and whether it runs once.
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { Project } from "../project/project";
import type { References } from "./references";
import { contains, loadedSpecifier, runnerOf, walk } from "./syntax";

/** One way by which a node is reached from the top level of a module. */
export interface Path {
  /** The calls that lead to the node, outermost first, and then the node. */
  readonly steps: readonly TS.Node[];
  readonly conditional: boolean;
  /** It is in a loop or a callback, or its caller is unknown. */
  readonly repeats: boolean;
}

/** A function that is reached in more ways than this is taken to run any number of times. */
const MOST_PATHS = 64;

/** The position of a file that only `import()` or `require` reaches. Two such files may be evaluated in either order. */
const ON_DEMAND = Infinity;

const fileOf = (path: Path): TS.SourceFile => path.steps[0].getSourceFile();

/** The branch of a condition that holds a node, for each condition between the node and its function. */
function branchesOf(node: TS.Node): Map<TS.Node, TS.Node> {
  const branches = new Map<TS.Node, TS.Node>();
  const end = runnerOf(node) ?? node.getSourceFile();
  for (let child = node; child.parent !== end; child = child.parent) {
    const { parent } = child;
    const chooses =
      (ts.isIfStatement(parent) && parent.expression !== child) ||
      (ts.isConditionalExpression(parent) && parent.condition !== child) ||
      (ts.isBinaryExpression(parent) && parent.right === child) ||
      ts.isCaseBlock(parent) ||
      ts.isCatchClause(parent);
    if (chooses) branches.set(parent, child);
  }
  return branches;
}

export function isInLoop(node: TS.Node): boolean {
  const loop = ts.findAncestor(node.parent, (other) => ts.isIterationStatement(other, false));
  return Boolean(loop && runnerOf(loop) === runnerOf(node));
}

export function isConditional(node: TS.Node): boolean {
  let followsReturn = false;
  const runner = runnerOf(node);
  if (runner) {
    walk(runner, (other) => {
      followsReturn ||= ts.isReturnStatement(other) && other.end <= node.pos && runnerOf(other) === runner;
    });
  }
  return followsReturn || branchesOf(node).size > 0;
}

export class Timeline {
  /** For each program, the position of each of its files in the order of evaluation. The tests form one program. */
  readonly #programs: readonly ReadonlyMap<TS.SourceFile, number>[];
  readonly #paths = new Map<TS.Node, readonly Path[]>();
  /** The calls that run a callback, where the library's documentation says so. */
  readonly callbacks = new Map<TS.Node, TS.Node[]>();
  readonly #project: Project;

  constructor(private readonly references: References) {
    const project = (this.#project = references.project);
    const imports = new Map(project.files.map((file) => [file, this.#importsOf(file)]));
    const evaluate = (entries: readonly TS.SourceFile[]): Map<TS.SourceFile, number> => {
      const order = new Map<TS.SourceFile, number>();
      const seen = new Set<TS.SourceFile>();
      const visit = (file: TS.SourceFile, isOnDemand: boolean): void => {
        if (seen.has(file)) return;
        seen.add(file);
        for (const imported of imports.get(file)!.before) visit(imported, isOnDemand);
        order.set(file, isOnDemand ? ON_DEMAND : order.size);
      };
      for (const entry of entries) visit(entry, false);
      for (const file of seen) for (const imported of imports.get(file)!.later) visit(imported, true);
      return order;
    };
    const sources = project.files.filter((file) => !project.isTest(file));
    const imported = new Set(sources.flatMap((file) => Object.values(imports.get(file)!).flat()));
    const programs = sources.filter((file) => !imported.has(file)).map((entry) => evaluate([entry]));
    for (const file of sources) if (!programs.some((program) => program.has(file))) programs.push(evaluate([file]));
    this.#programs = [...programs, evaluate(project.files.filter((file) => project.isTest(file)))];
  }

  #importsOf(file: TS.SourceFile): { before: TS.SourceFile[]; later: TS.SourceFile[] } {
    const [before, later]: TS.SourceFile[][] = [[], []];
    walk(file, (node) => {
      const isStatic = ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
      const specifier = isStatic ? node.moduleSpecifier : loadedSpecifier(node);
      const target = specifier && this.#project.importedFile(specifier);
      if (target && !(isStatic && this.#isErased(node))) (isStatic ? before : later).push(target);
    });
    return { before, later };
  }

  /** Whether an import names only types. */
  #isErased(node: TS.ImportDeclaration | TS.ExportDeclaration): boolean {
    if (ts.isExportDeclaration(node)) return node.isTypeOnly;
    const { isTypeOnly, name, namedBindings } = node.importClause ?? {};
    if (isTypeOnly) return true;
    if (name || !namedBindings || !ts.isNamedImports(namedBindings)) return false;
    const isType = (element: TS.ImportSpecifier): boolean => {
      const declaration = this.references.declarationOf(element.name);
      return Boolean(declaration && (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)));
    };
    return namedBindings.elements.length > 0 && namedBindings.elements.every(isType);
  }

  pathsTo(node: TS.Node): readonly Path[] {
    if (!this.#paths.has(node)) {
      // A recursive function finds this while its paths are worked out.
      const unknown = [{ steps: [node], conditional: true, repeats: true }];
      this.#paths.set(node, unknown);
      const paths = this.#findPaths(node);
      this.#paths.set(node, paths.length > MOST_PATHS ? unknown : paths);
    }
    return this.#paths.get(node)!;
  }

  #findPaths(node: TS.Node): Path[] {
    const own = { steps: [node], conditional: isConditional(node), repeats: isInLoop(node) };
    const runner = runnerOf(node);
    if (!runner) return [own];
    const unknown = { ...own, conditional: true, repeats: true };
    if (ts.isPropertyDeclaration(runner)) return [unknown];
    const runs = this.callbacks.get(runner);
    const { calls, handedOn } = runs ? { calls: runs, handedOn: [] } : this.references.callersOf(runner);
    // A function of the tests that nothing calls is the set-up, which their runner calls once.
    if (!calls.length && !handedOn.length) return [{ ...unknown, repeats: own.repeats || !this.#project.isTest(node) }];
    const called = calls
      .flatMap((call) => this.pathsTo(call))
      .map((path) => ({
        steps: [...path.steps, node],
        conditional: path.conditional || own.conditional,
        repeats: path.repeats || own.repeats,
      }));
    return handedOn.length ? [...called, unknown] : called;
  }

  #together(a: Path, b: Path): ReadonlyMap<TS.SourceFile, number>[] {
    const parting = a.steps.findIndex((step, index) => step !== b.steps[index]);
    if (parting >= 0 && b.steps[parting] && !a.repeats && !b.repeats) {
      const others = branchesOf(b.steps[parting]);
      const excludes = ([condition, branch]: [TS.Node, TS.Node]): boolean =>
        !ts.isCaseBlock(condition) && others.has(condition) && others.get(condition) !== branch;
      if ([...branchesOf(a.steps[parting])].some(excludes)) return [];
    }
    return this.#programs.filter((program) => program.has(fileOf(a)) && program.has(fileOf(b)));
  }

  /** Whether a node may run more than once in one program. */
  repeats(node: TS.Node): boolean {
    const paths = this.pathsTo(node);
    return paths.some((a, index) => a.repeats || paths.slice(0, index).some((b) => this.#together(a, b).length));
  }

  /**
   * Whether `a` may have run when `b` runs. What has no known place in the order, such as a callback or a test, is
   * taken to come after all that has one.
   */
  mayPrecede(a: TS.Node, b: TS.Node): boolean {
    const floats = (path: Path): boolean => path.repeats || this.#project.isTest(path.steps[0]);
    const precedes = (first: Path, second: Path, program: ReadonlyMap<TS.SourceFile, number>): boolean => {
      if (floats(first) || floats(second)) return floats(second);
      const [earlier, later] = [first, second].map((path) => program.get(fileOf(path))!);
      if (fileOf(first) !== fileOf(second)) return earlier < later || later === ON_DEMAND;
      const parting = first.steps.findIndex((step, index) => step !== second.steps[index]);
      return parting >= 0 && parting < second.steps.length && first.steps[parting].end < second.steps[parting].end;
    };
    const inOneBody = runnerOf(a) === runnerOf(b) && a.getSourceFile() === b.getSourceFile();
    const isInOrder = inOneBody && !this.repeats(a) && !this.repeats(b);
    return this.pathsTo(a).some((first) =>
      this.pathsTo(b).some((second) =>
        this.#together(first, second).some((program) => (isInOrder ? a.end < b.end : precedes(first, second, program))),
      ),
    );
  }

  /** Whether every program that evaluates the file of `other` is certain to run `node`. */
  alwaysRunsWith(node: TS.Node, other: TS.Node): boolean {
    const certain = this.pathsTo(node).filter((path) => !path.conditional && !this.#project.isTest(path.steps[0]));
    const programs = this.#programs.filter((program) => program.has(other.getSourceFile()));
    return programs.every((program) => certain.some((path) => program.has(fileOf(path))));
  }

  /** The statements at the top level of a file that lead to a node. */
  statementsLeadingTo(node: TS.Node, file: TS.SourceFile): TS.Statement[] {
    const starts = this.pathsTo(node).map((path) => path.steps[0]);
    const isPassed = (use: TS.Node): boolean => ts.isCallExpression(use.parent);
    const mayRunNow = (start: TS.Node): boolean => {
      const runner = runnerOf(start);
      return !runner || ts.isPropertyDeclaration(runner) || this.references.callersOf(runner).handedOn.some(isPassed);
    };
    const here = starts.filter((start) => start.getSourceFile() === file && mayRunNow(start));
    return file.statements.filter((statement) => here.some((start) => contains(statement, start)));
  }
}
