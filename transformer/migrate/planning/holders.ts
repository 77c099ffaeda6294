// Which variables and parameters only carry the current container, and so can be erased.
//
// typewire has a current container, so the program's main one needs no name: `container.get(Db)` becomes `inject(Db)`.
// Any other container becomes a value from `createContainer()`, and is entered with `run`.
import type TS from "typescript";
import { contains, hasModifier, isAssigned, isDiscarded, isFunction, isInlineFunction } from "../code/syntax";
import { runnerOf, soleStatementOf, unwrapped, wrapped } from "../code/syntax";
import { ts } from "../project/compiler";
import { typeNameOf } from "../reading";
import type { Reader } from "../reading/reader";
import type { Container } from "../sites";
import type { Containers } from "./containers";

/** The members of InversifyJS's `context` and `options` that stand for the container as much as they do. */
const isPart = (node: TS.Node): node is TS.PropertyAccessExpression =>
  ts.isPropertyAccessExpression(node) && ["container", "bind", "rebind"].includes(node.name.text);

export class Holders {
  /** The variables, parameters and properties that hold a container. */
  readonly all: TS.Node[];
  /** A container is handed to code that the migration cannot see. */
  escapes = false;
  readonly #receivers = new Set<TS.Node>();
  readonly #erased = new Map<TS.Node, boolean>();

  /** Takes the root from `containers` if the program needs it as a value. */
  constructor(
    private readonly reader: Reader,
    private readonly containers: Containers,
  ) {
    const { model, references } = reader;
    for (const { receiver } of [...model.bindings, ...model.requests, ...model.commands])
      if (receiver) this.#receivers.add(unwrapped(receiver));
    for (const { parent } of model.containers.values()) if (parent) this.#receivers.add(unwrapped(parent));
    const created = containers.root?.site ? [wrapped(containers.root.site.node).parent] : [];
    const named = [...references.declarations()].filter((declaration) => this.#holdsContainer(declaration));
    this.all = [...new Set([...named, ...created])];
    if (containers.root?.site && !this.#canBeRoot(containers.root)) {
      containers.root = undefined;
      this.#erased.clear();
    }
  }

  #holdsContainer(declaration: TS.Node): boolean {
    const { library, references } = this.reader;
    if (this.reader.isLibrary(declaration)) return this.containers.isGlobal(declaration);
    const { checker } = references.project;
    if (!references.project.owns(declaration) || ts.isClassLike(declaration) || ts.isFunctionLike(declaration))
      return false;
    const value = ts.isExportAssignment(declaration) ? declaration.expression : declaration;
    const name = !ts.isSourceFile(value) && typeNameOf(this.reader, checker.getTypeAtLocation(value));
    return Boolean(name && (library.containerTypes.includes(name) || name === library.globalContainer));
  }

  /** A container that the project creates can be the root if it is only ever named to be called. */
  #canBeRoot(container: Container): boolean {
    const { model } = this.reader;
    if (!this.isErasedHolder(wrapped(container.site!.node).parent)) return false;
    if (this.valueUses().some((use) => !this.#leavesProject(use))) return false;
    // While another container builds something, a request with no container would go to that one.
    const asksRoot = model.requests.filter(({ receiver }) => receiver && this.namesRoot(receiver));
    return !this.containers.hasOthers || !asksRoot.some(({ place }) => this.containers.runsInBuild(place));
  }

  /** Whether an expression names the root itself, and not whichever container a callback is given. */
  namesRoot(expression: TS.Expression): boolean {
    const declaration = this.#declarationOf(expression);
    return Boolean(declaration && !ts.findAncestor(declaration, ts.isParameter) && this.isErased(expression));
  }

  #declarationOf(expression: TS.Node): TS.Node | undefined {
    const node = unwrapped(expression as TS.Expression);
    const isReference = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    if (!isReference) return undefined;
    const declaration = this.reader.references.declarationOf(node);
    const isOfLibrary = this.reader.isLibrary(declaration) && !this.containers.isGlobal(declaration);
    return isOfLibrary && isPart(node) ? this.#declarationOf(node.expression) : declaration;
  }

  /** Whether an expression stands for the current container, and so is not written at all. */
  isErased(expression: TS.Expression | undefined): boolean {
    if (!expression) return true;
    if (this.containers.root && unwrapped(expression) === this.containers.root.site?.node) return true;
    const declaration = this.#declarationOf(expression);
    return Boolean(declaration && this.isErasedHolder(declaration));
  }

  isErasedHolder(declaration: TS.Node): boolean {
    if (!this.#erased.has(declaration)) {
      this.#erased.set(declaration, false);
      this.#erased.set(declaration, this.#canErase(declaration));
    }
    return this.#erased.get(declaration)!;
  }

  #canErase(declaration: TS.Node): boolean {
    const { references } = this.reader;
    if (this.containers.isGlobal(declaration)) return true;
    if (references.to(declaration).some(isAssigned)) return false;
    if (ts.isExportAssignment(declaration)) return this.isErased(declaration.expression);
    if (ts.isBindingElement(declaration)) {
      const holder = declaration.parent.parent;
      return ts.isParameter(holder) && this.containers.callbacks.has(holder.parent) && this.isErasedHolder(holder);
    }
    if (ts.isVariableDeclaration(declaration)) {
      const { initializer, name } = declaration;
      return Boolean(
        initializer && ts.isIdentifier(name) && soleStatementOf(declaration) && this.isErased(initializer),
      );
    }
    if (!ts.isParameter(declaration) || !isFunction(declaration.parent)) return false;
    const fn = declaration.parent;
    const index = fn.parameters.indexOf(declaration);
    const callback = this.containers.callbacks.get(fn);
    const { calls, handedOn, sharesSignature } = references.callersOf(fn);
    if (sharesSignature || declaration.modifiers?.length || declaration.dotDotDotToken) return false;
    if (ts.isConstructorDeclaration(fn) && this.reader.model.classes.has(fn.parent)) return false;
    const isErasedArgument = ({ arguments: args }: TS.CallExpression | TS.NewExpression): boolean => {
      const argument = args?.[index] ?? declaration.initializer;
      return Boolean(argument && !args?.some(ts.isSpreadElement) && this.isErased(argument));
    };
    if (!calls.every(isErasedArgument)) return false;
    if (!callback) return calls.length > 0 && !handedOn.length;
    if (!handedOn.every((use) => use === unwrapped(callback.given))) return false;
    if (callback.module) return true;
    // A function that a factory returns may be called when another container is the current one.
    const isImmediate = (use: TS.Node): boolean => runnerOf(use) === fn;
    return index === 0 && (!this.containers.hasOthers || this.usesOf(declaration).every(isImmediate));
  }

  /** The uses of a holder. Those of a parameter that is destructured are those of its parts. */
  usesOf(holder: TS.Node): TS.Node[] {
    const { name } = holder as TS.ParameterDeclaration;
    const parts = name && ts.isObjectBindingPattern(name) ? name.elements : [holder];
    return [...parts].flatMap((part) => this.reader.references.usesOf(part));
  }

  /** The erased holder that a use of a container is put into, as an argument or an initial value. */
  erasedTargetOf(use: TS.Node): TS.Node | undefined {
    const node = wrapped(this.wholeOf(use));
    const { parent } = node;
    let target: TS.Node | undefined = parent;
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      const [callee] = this.reader.references.calleesOf(parent);
      target = callee?.parameters[parent.arguments?.indexOf(node as TS.Expression) ?? -1];
    }
    return target && !ts.isExpression(target) && this.isErasedHolder(target) ? target : undefined;
  }

  /** `context.container` or `options.bind` for `context` or `options`, unless it is a method that is called. */
  wholeOf(use: TS.Node): TS.Node {
    const { parent } = wrapped(use);
    const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
    return isPart(parent) && !isCalled ? parent : use;
  }

  /** The uses of erased holders that need a value. */
  valueUses(): TS.Node[] {
    return this.all
      .filter((holder) => this.isErasedHolder(holder))
      .flatMap((holder) => this.reader.references.usesOf(holder))
      .filter((use) => !this.#receivers.has(use) && !this.erasedTargetOf(use))
      .map((use) => this.wholeOf(use))
      .filter((use) => !ts.isPropertyAccessExpression(wrapped(use).parent));
  }

  /** Whether a container is put where the migration cannot follow it: into a package, or under another type. */
  #leavesProject(use: TS.Node): boolean {
    const { references, library } = this.reader;
    const node = wrapped(use) as TS.Expression;
    const { parent } = node;
    if (this.#receivers.has(use) || ts.isPropertyAccessExpression(parent) || isAssigned(use)) return false;
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      if (parent.expression === node) return false;
      if (!references.calleesOf(parent).length) return true;
    }
    if (ts.isExpressionStatement(parent) || (!isInlineFunction(parent) && isDiscarded(node))) return false;
    const expected = references.project.checker.getContextualType(node);
    const name = expected && typeNameOf(this.reader, expected);
    return Boolean(expected) && !(name && (library.containerTypes.includes(name) || name === library.globalContainer));
  }

  /** Lists the places where a container leaves the project's sight. */
  listEscapes(): void {
    const { model, references } = this.reader;
    const uses = this.all.flatMap((holder) => references.usesOf(holder)).map((use) => this.wholeOf(use));
    for (const use of [...uses, ...model.containers.keys()].filter((node) => this.#leavesProject(node))) {
      this.escapes = true;
      model
        .site(use, "container")
        .leave("It is handed to code that expects the old library. Give that code an adapter which calls `inject`.");
    }
    // A framework may be told of an exported container by its configuration.
    const isAsked = model.requests.some(({ receiver }) => receiver && this.namesRoot(receiver));
    const exported = this.all
      .filter(ts.isVariableDeclaration)
      .filter((holder) => references.project.owns(holder) && hasModifier(holder, ts.ModifierFlags.Export))
      .find((holder) => this.isErasedHolder(holder) && this.usesOf(holder).every((use) => this.#binds(use)));
    if (!exported || isAsked) return;
    this.escapes = true;
    model
      .site(exported.name, "container")
      .leave("Only code outside the project asks it. Have that code call `inject`.");
  }

  #binds(use: TS.Node): boolean {
    const { bindings, commands } = this.reader.model;
    return [...bindings, ...commands].some(({ receiver }) => receiver && unwrapped(receiver) === use);
  }

  /** Whether an erased holder has to stay after all, since a site that is left uses it. */
  isStillUsed(holder: TS.Node, seen = new Set<TS.Node>()): boolean {
    if (seen.has(holder)) return false;
    seen.add(holder);
    const { modules, sites } = this.reader.model;
    const left = sites.filter((site) => site.isLeft && !modules.includes(site));
    if (left.some((site) => site.node === (holder as TS.NamedDeclaration).name)) return true;
    const isReexported = this.reader.references
      .to(holder)
      .flatMap(({ parent }) => (ts.isExportAssignment(parent) && parent !== holder ? [parent] : []));
    return (
      isReexported.some((other) => this.isStillUsed(other, seen)) ||
      this.usesOf(holder).some((use) => {
        const target = this.erasedTargetOf(use);
        return left.some((site) => contains(site.node, use)) || Boolean(target && this.isStillUsed(target, seen));
      })
    );
  }
}
