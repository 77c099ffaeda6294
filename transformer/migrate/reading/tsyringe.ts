// Reads the uses of tsyringe 4.
import type TS from "typescript";
import { unwrapped } from "../code/syntax";
import type { Binding, Lifetime, Site } from "../sites";
import { ts } from "../project/compiler";
import { CONSTRUCTOR, IDENTIFIER } from "./library";
import type { Decoration, Library, MethodCall, Reader } from "./reader";

type Provision = Pick<Binding, "source" | "lifetime">;

const LIFETIMES: Readonly<Record<string, Lifetime>> = {
  Transient: "transient",
  Singleton: "singleton",
  ContainerScoped: "container",
  ResolutionScoped: "resolution",
};

function lifetimeOf(reader: Reader, site: Site, lifecycle: TS.Expression | undefined): Lifetime | undefined {
  const lifetime = lifecycle ? LIFETIMES[reader.constantName(lifecycle) ?? ""] : "transient";
  return lifetime ?? site.leave("Only the run knows its lifecycle. Pass `{ singleton: condition }` to `injectable`.");
}

/** The class of `delay(() => Class)`. */
function delayed(reader: Reader, expression: TS.Expression): TS.Expression | undefined {
  return reader.resultOf(reader.argumentOf(expression, "delay"));
}

function aliasOf(reader: Reader, site: Site, target: TS.Expression): Provision {
  const lazy = delayed(reader, target);
  const request = reader.ask(site, lazy ?? target, { kind: "one", place: target, isLazy: Boolean(lazy) });
  return { source: { kind: "alias", request } };
}

function classOf(reader: Reader, site: Site, target: TS.Expression): Provision {
  return delayed(reader, target) ? aliasOf(reader, site, target) : { source: reader.classSource(site, target) };
}

function factoryOf(reader: Reader, expression: TS.Expression): Provision {
  const cached = reader.argumentOf(expression, "instanceCachingFactory");
  const cachedByContainer = reader.argumentOf(expression, "instancePerContainerCachingFactory");
  return {
    source: { kind: "factory", expression: cached ?? cachedByContainer ?? expression },
    lifetime: cached ? "singleton" : cachedByContainer ? "container" : "transient",
  };
}

function provisionOf(reader: Reader, site: Site, members: ReadonlyMap<string, TS.Expression>): Provision {
  const [useValue, useToken, useClass, useFactory] = ["useValue", "useToken", "useClass", "useFactory"].map((name) =>
    members.get(name),
  );
  if (useValue) return { source: { kind: "value", expression: useValue } };
  if (useToken) return aliasOf(reader, site, useToken);
  if (useClass) return classOf(reader, site, useClass);
  if (useFactory) return factoryOf(reader, useFactory);
  site.leave("Write the provider as `injectable`, `injectableValue` or `injectableFactory`.");
  return {};
}

/** The second argument of `registerType` and `registerSingleton` is a class to build, or a token to forward to. */
function targetOf(reader: Reader, site: Site, target: TS.Expression): Provision {
  const token = reader.token(target);
  return token && !token.class ? aliasOf(reader, site, target) : classOf(reader, site, target);
}

/** The members of an object that is written in place, since their text is moved. */
function literalMembers(reader: Reader, node: TS.Expression): Map<string, TS.Expression> {
  return (ts.isObjectLiteralExpression(unwrapped(node)) && reader.origins.members(node)) || new Map();
}

function readRegistration(reader: Reader, method: MethodCall): void {
  const { call, receiver } = method;
  const site = reader.siteOf(method);
  const [token, second = token, options] = call.arguments;
  if (!token || call.arguments.some(ts.isSpreadElement)) return site.leave("Pass the arguments one by one.");
  reader.needsNoResult(site, call);
  let provision: Provision;
  if (method.method === "registerInstance") provision = { source: { kind: "value", expression: second } };
  else if (method.method === "registerType") provision = targetOf(reader, site, second);
  else if (method.method === "registerSingleton")
    provision = { ...targetOf(reader, site, second), lifetime: "singleton" };
  else if (ts.isObjectLiteralExpression(reader.origins.constant(second) ?? second))
    provision = provisionOf(reader, site, literalMembers(reader, second));
  else provision = classOf(reader, site, second);
  const lifetime = lifetimeOf(reader, site, reader.options(site, options, ["lifecycle"]).get("lifecycle"));
  reader.bind(site, token, { place: call, receiver, typeArgument: call.typeArguments?.[0], lifetime, ...provision });
}

function readCall(reader: Reader, method: MethodCall): void {
  switch (method.method) {
    case "register":
    case "registerInstance":
    case "registerSingleton":
    case "registerType":
      return readRegistration(reader, method);
    case "resolve":
      return void reader.askByCall(method, "one");
    case "resolveAll":
      return void reader.askByCall(method, "all");
    case "isRegistered": {
      const request = reader.askByCall(method, "presence");
      request.isOwnOnly = !reader.flag(request.site, method.call.arguments[1]);
      return;
    }
    case "createChildContainer":
      return void reader.model.containers.set(method.call, { site: reader.siteOf(method), parent: method.receiver });
    case "clearInstances":
      return void reader.command(method, "dropInstances");
    case "reset":
      return void reader.command(method, "dropBindings");
    case "dispose":
      return void reader.command(method, "dispose");
  }
}

function elementsOf(expression: TS.Expression | undefined): readonly TS.Expression[] {
  const node = expression && unwrapped(expression);
  return !node ? [] : ts.isArrayLiteralExpression(node) ? node.elements : [node];
}

function readRegistry(reader: Reader, { site, args, owner }: Decoration): void {
  for (const entry of elementsOf(args[0])) {
    const members = literalMembers(reader, entry);
    const token = members.get("token");
    if (!token) return site.leave("Only the run knows its entries. Declare each with `injectable` or its kin.");
    const options = reader.options(site, members.get("options"), ["lifecycle"]);
    const lifetime = lifetimeOf(reader, site, options.get("lifecycle"));
    reader.bind(site, token, { place: owner.declaration, lifetime, ...provisionOf(reader, site, members) });
  }
}

function readDecorator(reader: Reader, decoration: Decoration): void {
  const { site, name, args, owner } = decoration;
  // Each of the class decorators records the parameters that the class inherits.
  if (decoration.target === owner.declaration) owner.inherits = Infinity;
  switch (name) {
    case "injectable":
      for (const token of elementsOf(reader.options(site, args[0], ["token"]).get("token")))
        reader.bindClass(decoration, token, { lifetime: "transient" });
      return;
    case "singleton":
      return reader.bindClass(decoration, undefined, { lifetime: "singleton" });
    case "scoped":
      return reader.bindClass(decoration, args[1], { lifetime: lifetimeOf(reader, site, args[0]) });
    case "autoInjectable":
      owner.fillsItself = true;
      return;
    case "registry":
      return readRegistry(reader, decoration);
    case "inject":
    case "injectAll": {
      const lazy = delayed(reader, args[0]);
      return reader.askByMember(decoration, lazy ?? args[0], {
        kind: name === "inject" ? "one" : "all",
        isLazy: Boolean(lazy),
        isOptional: reader.flag(site, reader.options(site, args[1], ["isOptional"]).get("isOptional")),
      });
    }
    default:
      return site.leave("Give the parameter a default, such as `= inject(Transformer).transform(inject<Type>())`.");
  }
}

export function tsyringe(): Library {
  return {
    name: "tsyringe",
    owns: (name) => name === "tsyringe",
    globalContainer: "instance",
    containerTypes: ["DependencyContainer"],
    types: { InjectionToken: IDENTIFIER, constructor: CONSTRUCTOR, Disposable: () => "{ dispose(): unknown }" },
    lastWins: true,
    implicitLifetime: "transient",
    inherits: 0,
    disposeMethod: "dispose",
    dropsValues: "all",
    readCall,
    readDecorator,
  };
}
