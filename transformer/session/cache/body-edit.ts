// Takes in an edit inside functions with no checker and no other file. That is sound if the flow summary stays the same,
// the edited functions hold nothing of typewire's, and wiring reads no type that they give.
import type ts from "typescript";
import { bodiedFunctions } from "../../analysis/cache/surface";
import { summariseFlow } from "../../analysis/flow";
import { Walk } from "../../analysis/flow/walk";
import type { Compiler } from "../../compiler/compiler";
import type { FunctionNode } from "../../compiler/syntax";
import type { Edit } from "../../model/changes/edits";
import type { Span } from "../../model/changes/rewrites";
import { lineStartsOf } from "../../model/source/lines";
import { folderOf } from "../../model/source/paths";
import type { Engine, ProjectConfig, Toolchain, Transpiled } from "../engine";
import { Stamps } from "../files/stamps";
import { detached } from "../source-maps";
import { loadToolchain } from "../toolchain";
import type { FileRecord, ProjectRecord } from "./record";

/** One text of a file, in a program of its own. */
interface Version {
  readonly engine: Engine;
  readonly compiler: Compiler;
  readonly file: ts.SourceFile;
  readonly functions: readonly FunctionNode[];
}

/** The words by which emit picks its own names, and the tags of comments. */
const TELLING_WORDS = /(?:@|\$(?!\{)|default_|typewire|globalThis|Symbol|Worker|fork)[\w$]*\.?/g;

/** All that analysis and emit read of a file's functions, with no positions. */
function fingerprintOf({ compiler: { syntax }, file }: Version): string {
  const walk = new Walk(syntax, file, undefined);
  const nowhere = { file: "", start: 0, end: 0, line: 0 };
  const flow = summariseFlow({
    ...{ syntax, file, walk, commonJs: false, imports: new Map(), declarations: [] },
    ...{ markOf: () => undefined, fileOf: ({ text }) => text, idOf: () => "", locate: () => nowhere },
  });
  const types: string[] = [];
  syntax.walk(file, (node) => {
    const declares = syntax.is(node, "InterfaceDeclaration", "TypeAliasDeclaration", "EnumDeclaration");
    if (declares || syntax.is(node, "TypeReference", "ImportType", "TypeQuery")) types.push(node.getText());
    if (syntax.is(node, "CallExpression") && syntax.is(node.expression, "ImportKeyword")) types.push(node.getText());
  });
  return JSON.stringify([flow, types, file.text.match(TELLING_WORDS)]);
}

/** The text between the bodies of the functions, up to the end of the last statement. */
function frameOf({ file: { text, statements }, functions }: Version): string {
  const last = statements.length ? statements[statements.length - 1].end : text.length;
  const before = (node: FunctionNode | undefined, at: number): string =>
    text.slice(functions[at - 1]?.body!.end ?? 0, node?.body!.pos ?? last);
  return JSON.stringify([...functions, undefined].map(before));
}

export class BodyEdits {
  #toolchain: Toolchain | undefined;

  constructor(private readonly record: ProjectRecord) {}

  #parse<T>(path: string, text: string, use: (version: Version) => T): T {
    const { tsconfig } = this.record;
    const options = { ...this.record.options, noResolve: true, noLib: true, lib: undefined, types: [] };
    const config = { path: tsconfig, options, references: [], parsed: { options, fileNames: [] } };
    const engine = (this.#toolchain ??= loadToolchain(folderOf(tsconfig))).open(new Stamps(), "load");
    try {
      const compiler = engine.load(config as unknown as ProjectConfig, new Set(), true, new Map([[path, text]]));
      const file = compiler.fileAt(path)!;
      const functions = file.statements.flatMap((statement) => bodiedFunctions(compiler.syntax, statement, text));
      return use({ engine, compiler, file, functions });
    } finally {
      engine.close();
    }
  }

  /** The file's edits for its new text, or why it must be analysed again. */
  editsFor(path: string, text: string): readonly Edit[] | string {
    const old = this.record.files[path];
    const { problems } = this.record;
    if (!old.editable) return "its types or its code bear on the wiring";
    const cited = problems.some(({ at, related = [] }) => [{ at }, ...related].some((item) => item.at?.file === path));
    if (cited || (problems.length && lineStartsOf(text).length !== lineStartsOf(old.text).length))
      return "a warning may point into it";
    return this.#parse(path, old.text, (before) =>
      this.#parse(path, text, (now) =>
        now.engine.syntaxErrors(path).length ? "it does not parse" : moved(old, before, now),
      ),
    );
  }

  /** The output of the new text. There is none if that of the old text shows that it depends on other files. */
  transpile(
    path: string,
    text: string,
    edits: readonly Edit[],
    isOld: (output: Transpiled) => boolean,
  ): Transpiled | undefined {
    const old = this.record.files[path];
    const emit = (source: string, changes: readonly Edit[]): Transpiled | undefined =>
      this.#parse(path, source, ({ engine }) => {
        const emitted = engine.transpile(path, () => changes);
        return emitted.map ? detached(emitted, path, source) : undefined;
      });
    const before = emit(old.text, old.edits);
    return before && isOld(before) ? emit(text, edits) : undefined;
  }

  close(): void {
    this.#toolchain?.close();
    this.#toolchain = undefined;
  }
}

function moved(old: FileRecord, before: Version, now: Version): readonly Edit[] | string {
  if (frameOf(before) !== frameOf(now)) return "it has changed in a declaration, a constructor or a type";
  const textOf = ({ file }: Version, { body }: FunctionNode): string => file.text.slice(body!.pos, body!.end);
  const changes = before.functions.flatMap((node, at) => {
    const [was, is] = [textOf(before, node), textOf(now, now.functions[at])];
    return was === is ? [] : { node, start: node.body!.pos, end: node.body!.end, growth: is.length - was.length };
  });
  // `await` calls a member named `then`, so its result is read with no expression that names it.
  const mayLeak = (node: FunctionNode): boolean =>
    !node.type && (old.editable !== "any" || before.compiler.syntax.givenName(node) === "then");
  if (changes.some(({ node }) => mayLeak(node))) return "wiring may read a return type that it infers";
  const touches = ({ start }: Span): boolean => changes.some((change) => change.start <= start && start < change.end);
  if (old.edits.some(({ at }) => touches(at))) return "an edited function uses typewire";
  if (fingerprintOf(before) !== fingerprintOf(now)) return "a function calls or reads something else now";
  const shift = (position: number): number =>
    changes.reduce((sum, { end, growth }) => (end <= position ? sum + growth : sum), position);
  return JSON.parse(JSON.stringify(old.edits), (key, value: unknown) =>
    key === "start" || key === "end" || key === "position" ? shift(value as number) : value,
  ) as Edit[];
}
