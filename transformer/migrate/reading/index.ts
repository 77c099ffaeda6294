// Finds the library that a project uses, and reads each use of it into the model.
import type TS from "typescript";
import type { Origins } from "../code/origins";
import type { References } from "../code/references";
import { constructorOf, isImportOrExport, loadedSpecifier, unwrapped, walk, wrapped } from "../code/syntax";
import type { ClassModel, TypeSpelling } from "../sites";
import { CannotMigrate, ts } from "../project/compiler";
import { isJavaScript } from "../project/project";
import type { Project } from "../project/project";
import { loopAround } from "./alternatives";
import { inversify } from "./inversify";
import { packageOf } from "./library";
import { Reader } from "./reader";
import type { Library, MethodCall } from "./reader";
import { tsyringe } from "./tsyringe";
import { typedi } from "./typedi";

const LIBRARIES: Readonly<Record<string, (version: string) => Library>> = { tsyringe, inversify, typedi };

export const PACKAGES = Object.keys(LIBRARIES);

/** What to write for the uses that have no counterpart. */
const ADVICE: Readonly<Record<string, string>> = {
  afterResolution: "Give the injectable an `init` option, which runs once for each instance.",
  beforeResolution: "Use `observe`, or do the work in a factory.",
  predicateAwareClassFactory: "Write `injectableFactory(() => (condition ? inject(A) : inject(B)))`.",
  snapshot: "Run the test in `isolate(() => ...)` from typewire/testing.",
  restore: "Run the test in `isolate(() => ...)` from typewire/testing, which undoes what it declared.",
  onActivation: "Give the injectable an `init` option, or declare a wrapper with `wraps: true`.",
  onDeactivation: "Give the injectable a `dispose` option.",
  applyMiddleware: "Use `observe` to watch what is built, or `wraps: true` to change it.",
  unload: "Load the module in a container of its own, from `createContainer()`, and dispose that.",
  parent: "Create the child inside its parent: `parent.run(() => createContainer())`.",
  of: "Keep a `createContainer({ ownSingletons: true })` for each id, and ask inside its `run`.",
  registerHandler: "Give the member a default that asks: `= inject<Type>()`.",
};

function specifiersIn(file: TS.SourceFile): TS.StringLiteralLike[] {
  const found: TS.StringLiteralLike[] = [];
  walk(file, (node) => {
    const specifier = loadedSpecifier(node) ?? (node as TS.ImportDeclaration).moduleSpecifier;
    if (specifier && ts.isStringLiteralLike(specifier)) found.push(specifier);
  });
  return found;
}

/** The library that most of the project's imports name. */
export function findLibrary(project: Project): { library: Library; name: string } | undefined {
  const imports = project.files.flatMap(specifiersIn);
  const [mostUsed] = PACKAGES.map((name) => imports.filter(({ text }) => text === name)).sort(
    (a, b) => b.length - a.length,
  );
  if (!mostUsed.length) return undefined;
  const { text: name } = mostUsed[0];
  const { fileName } = mostUsed[0].getSourceFile();
  const typed = mostUsed.map((specifier) => project.checker.getSymbolAtLocation(specifier)).find(Boolean);
  const installed = typed?.declarations?.[0] && packageOf(typed.declarations[0].getSourceFile());
  if (!installed) throw new CannotMigrate(`${fileName} imports ${name}, whose types are not found. Install it first.`);
  return { library: LIBRARIES[name](installed.version), name };
}

/** The library's name for a type. */
export function typeNameOf(reader: Reader, type: TS.Type): string | undefined {
  const { aliasSymbol, symbol } = reader.references.project.checker.getNonNullableType(type);
  const declaration = (aliasSymbol ?? symbol)?.declarations?.[0];
  return reader.isLibrary(declaration) ? (declaration as TS.NamedDeclaration).name?.getText() : undefined;
}

function methodCallOf(reader: Reader, call: TS.CallExpression): MethodCall | undefined {
  const callee = unwrapped(call.expression);
  if (ts.isPropertyAccessExpression(callee) && reader.nameOf(callee) === callee.name.text) {
    let receiver: TS.Expression = callee.expression;
    // A chain of registrations gives the container each time.
    for (let link = unwrapped(receiver); ts.isCallExpression(link); link = unwrapped(receiver)) {
      const previous = unwrapped(link.expression);
      if (!ts.isPropertyAccessExpression(previous) || !reader.nameOf(previous)?.match(/^(register|set$)/)) break;
      receiver = previous.expression;
    }
    // The context of an InversifyJS 6 factory stands for its container.
    const inner = unwrapped(receiver);
    if (ts.isPropertyAccessExpression(inner) && reader.nameOf(inner) === "container") {
      reader.claimed.add(inner);
      receiver = inner.expression;
    }
    return { call, method: callee.name.text, receiver };
  }
  // A container module is given `bind` and its kin as functions.
  const type =
    ts.isIdentifier(callee) && typeNameOf(reader, reader.references.project.checker.getTypeAtLocation(callee));
  if (!type || !reader.library.containerTypes.includes(type)) return undefined;
  return { call, method: type[0].toLowerCase() + type.slice(1), receiver: callee };
}

function readDecorator(reader: Reader, decorator: TS.Decorator): void {
  const call = unwrapped(decorator.expression);
  const name = ts.isCallExpression(call) && reader.nameOf(call.expression);
  if (!name || !ts.isCallExpression(call)) return;
  reader.claim(call.expression);
  const target = decorator.parent;
  const owner = reader.classOf(ts.findAncestor(target, ts.isClassLike)!);
  const site = reader.model.site(decorator, `@${name}`);
  if (target === owner.declaration) owner.sites.push(site);
  else owner.memberSites.set(target, [...(owner.memberSites.get(target) ?? []), site]);
  if (ts.isParameter(target) && !ts.isConstructorDeclaration(target.parent))
    return site.leave("Type the parameter `Autowired<Type>`, and put `@autowired` on its method.");
  reader.library.readDecorator(reader, { site, name, args: call.arguments, target, owner });
}

function readType(reader: Reader, node: TS.TypeReferenceNode | TS.ExpressionWithTypeArguments): void {
  const reference = ts.isTypeReferenceNode(node) ? node.typeName : node.expression;
  const name = reader.nameOf(reference);
  if (!name) return;
  const { containerTypes, types } = reader.library;
  const container: TypeSpelling = (_arguments, own) => own("Context");
  const spelling = containerTypes.includes(name) ? container : Object.hasOwn(types, name) && types[name];
  // `implements Disposable` says nothing to typewire, but a class that extends the container needs a person.
  if (!spelling || (!ts.isTypeReferenceNode(node) && name !== "Disposable")) return;
  reader.claim(reference);
  reader.model.types.push({ site: reader.model.site(node, name), spelling });
}

function readNode(reader: Reader, node: TS.Node): void {
  if (ts.isDecorator(node)) readDecorator(reader, node);
  else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) readType(reader, node);
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return;
  const [first] = node.arguments ?? [];
  if (
    first &&
    ts.isStringLiteralLike(first) &&
    PACKAGES.includes(first.text) &&
    /^(require|import|.*[mM]ock)$/.test(node.expression.getText())
  )
    reader.model.site(node, `"${first.text}"`).leave("Import from typewire instead, and convert what uses this.");
  const name = reader.nameOf(node.expression);
  if (name && !reader.claimed.has(node.expression)) reader.library.readCreation?.(reader, node, name);
  const method = ts.isCallExpression(node) && methodCallOf(reader, node);
  if (!method) return;
  const loop = loopAround(reader.references, reader.origins, method.call);
  for (const turn of loop?.classes.map((expression) => ({ loop, expression })) ?? [undefined]) {
    reader.turn = turn;
    reader.library.readCall(reader, method);
  }
  reader.turn = undefined;
}

/** Adds the requests that a constructor makes with no decorator: by the class of a parameter, or as its base does. */
function readPlainParameters(reader: Reader, owner: ClassModel): void {
  const { model, references, library } = reader;
  const base = references.lineageOf(owner.declaration).slice(1).find(constructorOf);
  constructorOf(owner.declaration)?.parameters.forEach((place, index) => {
    const own = owner.requests.get(place);
    const isUnmanaged = !own && owner.memberSites.has(place);
    if (isUnmanaged || reader.hasForeignDecorator(place)) return;
    const token = reader.tokenOfType(place.type);
    const ofBase = base && model.classes.get(base)?.requests.get(constructorOf(base)!.parameters[index]);
    const inherited =
      ofBase && ts.isDecorator(ofBase.site.node) && library.takesFromBase?.(owner, own) ? ofBase : undefined;
    if (own && inherited && inherited.token !== own.token)
      own.site.doubt(`${library.name} passed what the base class asks for at this position. Check which is meant.`);
    if (own || !(inherited ?? token)) return;
    const { kind = "one", name, tag, isOptional } = inherited ?? {};
    const asked = { kind, name, tag, isOptional, place, token: inherited?.token ?? token };
    reader.askByMember(
      { site: model.site(place, "parameter", true), name: "", args: [], target: place, owner },
      undefined,
      asked,
    );
  });
}

/** Lists each reference to the library that no site has accounted for. Containers as values are planned later. */
function listUnclaimed(reader: Reader): void {
  const { references, library, model, claimed } = reader;
  for (const declaration of references.declarations()) {
    if (!reader.isLibrary(declaration) || ts.isSourceFile(declaration)) continue;
    const name = (declaration as TS.NamedDeclaration).name?.getText() ?? library.name;
    for (const use of references.to(declaration)) {
      const isQualifier = ts.isQualifiedName(use.parent) && use.parent.left === use;
      const isGlobal = name === library.globalContainer && !ts.isTypeQueryNode(use.parent);
      const isPattern = ts.isBindingElement(use.parent);
      if (claimed.has(use) || isImportOrExport(use) || isQualifier || isGlobal || isPattern) continue;
      const { parent } = wrapped(use);
      const isCalled =
        (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === wrapped(use);
      const advice = Object.hasOwn(ADVICE, name)
        ? ADVICE[name]
        : "typewire has no counterpart. Remove it, or write your own.";
      model.site(isCalled ? parent : use, isCalled ? `${name}()` : name).leave(advice);
    }
  }
}

export function read(library: Library, references: References, origins: Origins): Reader {
  const reader = new Reader(library, references, origins);
  const { model } = reader;
  for (const file of references.project.files) {
    walk(file, (node) => readNode(reader, node));
    for (const specifier of specifiersIn(file)) {
      if (!PACKAGES.includes(specifier.text) || library.owns(specifier.text) || !isImportOrExport(specifier)) continue;
      model
        .site(specifier, specifier.text)
        .leave(`One library is migrated at a time, and this run took ${library.name}.`);
    }
  }
  for (const owner of model.classes.values()) readPlainParameters(reader, owner);
  listUnclaimed(reader);
  for (const site of model.sites)
    if (isJavaScript(site.node.getSourceFile())) site.leave("Rename this file to TypeScript, and ask by type.");
  return reader;
}
