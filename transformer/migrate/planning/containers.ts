// Which containers an expression may stand for, and which functions the library calls with one.
import type TS from "typescript";
import { isFunction, runnerOf } from "../code/syntax";
import type { Timeline } from "../code/timeline";
import { ts } from "../project/compiler";
import type { Reader } from "../reading/reader";
import type { Binding, Container, Site } from "../sites";

const GLOBAL: Container = {};

/** A function that the library calls with a container: that of a module, a factory or a hook. */
interface Callback {
  readonly binding?: Binding;
  readonly module?: Site;
  /** The expression by which the library is given the function. */
  readonly given: TS.Expression;
}

export class Containers {
  /** The container that becomes typewire's root: the global one, or the only one that the program creates once. */
  root: Container | undefined;
  readonly callbacks = new Map<TS.Node, Callback>();

  constructor(
    private readonly reader: Reader,
    timeline: Timeline,
  ) {
    const { model, library, references, origins } = reader;
    const addCallback = (given: TS.Expression | undefined, role: Omit<Callback, "given">): TS.Node[] => {
      const functions = given ? origins.of(given).filter(isFunction) : [];
      for (const fn of functions) this.callbacks.set(fn, { ...role, given: given! });
      return functions;
    };
    for (const binding of model.bindings) {
      addCallback(binding.source?.kind === "factory" ? binding.source.expression : undefined, { binding });
      addCallback(binding.onActivation, { binding });
    }
    for (const module of model.modules) {
      const loads = this.loadsOf(module).map(({ call }) => call);
      for (const fn of addCallback((module.node as TS.NewExpression).arguments?.[0], { module }))
        timeline.callbacks.set(fn, loads);
    }
    const mains = [...model.containers.values()].filter(
      ({ site, parent }) => !parent && !runnerOf(site!.node) && !references.project.isTest(site!.node),
    );
    this.root = library.globalContainer ? GLOBAL : mains.length === 1 ? mains[0] : undefined;
  }

  isGlobal(declaration: TS.Node | undefined): boolean {
    const name = this.reader.isLibrary(declaration) && (declaration as TS.NamedDeclaration).name?.getText();
    return Boolean(name) && name === this.reader.library.globalContainer;
  }

  /** The program has containers other than the root. */
  get hasOthers(): boolean {
    return [...this.reader.model.containers.values()].some((container) => container !== this.root);
  }

  /** The calls that load a module. */
  loadsOf(module: Site): { call: TS.CallExpression; receiver?: TS.Expression; site: Site }[] {
    const loads = this.reader.model.commands.filter(({ kind }) => kind === "load");
    const names = (argument: TS.Expression): boolean => this.modulesIn(argument).includes(module.node);
    return loads.filter(({ call }) => call.arguments.some(names));
  }

  /** The origins of an argument of `load`. */
  modulesIn(argument: TS.Expression): readonly TS.Node[] {
    const { origins } = this.reader;
    if (!ts.isSpreadElement(argument)) return origins.of(argument);
    return origins
      .of(argument.expression)
      .flatMap((list) => (ts.isArrayLiteralExpression(list) ? list.elements.flatMap((e) => this.modulesIn(e)) : list));
  }

  /** The containers that an expression may stand for. No expression stands for the global one. */
  of(expression: TS.Expression | undefined, seen = new Set<TS.Node>()): Container[] {
    const { model, origins, references } = this.reader;
    if (!expression) return [this.root ?? GLOBAL];
    if (seen.has(expression)) return [];
    seen.add(expression);
    const found = origins.of(expression).flatMap((origin): Container[] => {
      const created = model.containers.get(origin);
      if (created) return [created];
      if (this.isGlobal(origin) || this.isGlobal(references.declarationOf(origin))) return [GLOBAL];
      const parameter = ts.findAncestor(origin, (node) => ts.isParameter(node) || (ts.isExpression(node) && "quit"));
      const { binding, module } = (parameter && this.callbacks.get(parameter.parent)) ?? {};
      if (binding) return this.of(binding.receiver, seen);
      if (module) return this.loadsOf(module).flatMap(({ receiver }) => this.of(receiver, seen));
      return [...(this.root === GLOBAL ? [GLOBAL] : []), ...model.containers.values()];
    });
    return [...new Set(found)];
  }

  /** A container and those that it inherits from. */
  ancestryOf(container: Container): Container[] {
    const ancestry = new Set([container]);
    for (const { parent } of ancestry) if (parent) this.of(parent).forEach((other) => ancestry.add(other));
    return [...ancestry];
  }

  /** Whether a node may run while a container builds something. */
  runsInBuild(node: TS.Node, seen = new Set<TS.Node>()): boolean {
    const runner = runnerOf(node);
    if (!runner || seen.has(runner)) return false;
    seen.add(runner);
    if (ts.isPropertyDeclaration(runner) || ts.isConstructorDeclaration(runner))
      return this.reader.model.classes.has(runner.parent);
    if (this.callbacks.get(runner)?.binding) return true;
    return this.reader.references.callersOf(runner).calls.some((call) => this.runsInBuild(call, seen));
  }
}
