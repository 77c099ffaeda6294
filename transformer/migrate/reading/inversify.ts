// Reads the uses of InversifyJS 5 to 8. Version 7 renamed many methods, and stopped inheriting decorators.
import type TS from "typescript";
import { decoratorsOf, unwrapped } from "../code/syntax";
import type { Container, Lifetime, Request, Site, TypeSpelling } from "../sites";
import { ts } from "../project/compiler";
import { labelOf, readBinding, readRequestOptions, tagOf } from "./inversify-bindings";
import { CONSTRUCTOR, IDENTIFIER } from "./library";
import type { Decoration, Library, MethodCall, Reader } from "./reader";

const LIFETIMES: Readonly<Record<string, Lifetime>> = {
  Transient: "transient",
  Singleton: "singleton",
  Request: "resolution",
};

/** `get` and `isBound` have a method for each combination of these words. */
const REQUEST = /^(?:(try)?[gG]et(All)?|(is(Current)?Bound))(Named|Tagged)?(Async)?$/;

function lifetimeOf(reader: Reader, site: Site, scope: TS.Expression | undefined): Lifetime | undefined {
  const lifetime = scope && LIFETIMES[reader.constantName(scope) ?? ""];
  if (scope && !lifetime) site.leave("Only the run knows this scope. Pass `{ singleton: condition }` to `injectable`.");
  return lifetime;
}

function containerOf(reader: Reader, site: Site, expression: TS.Expression | undefined): Container {
  const known = ["defaultScope", "autobind", "autoBindInjectable", "parent", "skipBaseClassChecks", "jitless"];
  const options = reader.options(site, expression, known);
  return {
    site,
    parent: options.get("parent"),
    lifetime: lifetimeOf(reader, site, options.get("defaultScope")),
    bindsImplicitly: reader.flag(site, options.get("autobind") ?? options.get("autoBindInjectable")),
  };
}

function readRequest(reader: Reader, method: MethodCall, isOld: boolean): void {
  const [, tries, all, asksPresence, ownOnly, by, isAsync] = REQUEST.exec(method.method)!;
  const [, second, third] = method.call.arguments;
  const request = reader.askByCall(method, asksPresence ? "presence" : all ? "all" : "one", {
    isOptional: Boolean(tries),
    isAsync: Boolean(isAsync),
    isOwnOnly: Boolean(ownOnly),
    ignoresConstraints: isOld && !by && Boolean(all ?? asksPresence),
  });
  if (by === "Named") request.name = labelOf(reader, second) ?? second;
  else if (by === "Tagged") request.tag = tagOf(reader, request.site, second, third);
  else {
    const known = ["name", "tag", "optional", "autobind", "enforceBindingConstraints"];
    readRequestOptions(reader, request, reader.options(request.site, second, known));
  }
}

function readCall(reader: Reader, method: MethodCall, isOld: boolean): void {
  if (REQUEST.test(method.method)) return readRequest(reader, method, isOld);
  switch (method.method.replace(/(Sync|Async)$/, "")) {
    case "bind":
    case "rebind":
      return readBinding(reader, method);
    case "resolve":
      return void reader.askByCall(method, "one", { bindsImplicitly: true });
    case "unbind":
      return void reader.askByCall(method, "removal", { ignoresConstraints: true });
    case "unbindAll":
      return void reader.command(method, "dropBindings");
    case "load":
      return void reader.command(method, "load");
    case "createChild": {
      const [options] = method.call.arguments;
      const container = containerOf(reader, reader.siteOf(method), options);
      reader.model.containers.set(method.call, { ...container, parent: method.receiver, inheritsOptions: !options });
    }
  }
}

function readCreation(reader: Reader, node: TS.NewExpression | TS.CallExpression, name: string): void {
  const { model } = reader;
  const [first] = node.arguments ?? [];
  if (name === "Container") {
    model.containers.set(node, containerOf(reader, model.site(node, "new Container()"), first));
  } else if (name === "ContainerModule" || name === "AsyncContainerModule") {
    model.modules.push(model.site(node, "new ContainerModule()"));
  } else if (name === "decorate" && ts.isCallExpression(node) && first) {
    // `decorate(injectable(), Class)` only satisfies a check that typewire does not make.
    const decorator = unwrapped(first);
    if (!ts.isCallExpression(decorator) || decorator.arguments.length) return;
    if (reader.nameOf(decorator.expression) !== "injectable") return;
    reader.claim(decorator.expression);
    model.commands.push({ site: model.site(node, "decorate()"), kind: "nothing", call: node });
  } else {
    return;
  }
  reader.claim(node.expression);
}

/** The arguments of another of the library's decorators on the same member. */
function argumentsOf(reader: Reader, target: TS.Node, name: string): (readonly TS.Expression[])[] {
  const calls = decoratorsOf(target).map(({ expression }) => expression);
  return calls
    .filter(ts.isCallExpression)
    .flatMap((call) => (reader.nameOf(call.expression) === name ? [call.arguments] : []));
}

/** Reads all the decorators of a parameter or a property, which make one request together. */
function readMember(reader: Reader, decoration: Decoration): void {
  const { site, target, owner } = decoration;
  const of = (name: string): (readonly TS.Expression[])[] => argumentsOf(reader, target, name);
  if (owner.requests.has(target)) return;
  const [[one], [all], [named], tags] = [of("inject"), of("multiInject"), of("named"), of("tagged")];
  const [written] = one ?? all ?? [];
  const lazy = written && reader.argumentOf(written, "LazyServiceIdentifier");
  const request: Omit<Request, "site" | "place"> = {
    kind: all ? "all" : "one",
    isOptional: of("optional").length > 0,
    name: named && (labelOf(reader, named[0]) ?? named[0]),
    tag: tags[0] && tagOf(reader, site, tags[0][0], tags[0][1]),
    ...(written ? {} : { token: reader.tokenOfType((target as TS.ParameterDeclaration).type) }),
  };
  reader.options(site, all?.[1], []);
  if (tags.length > 1) site.leave("A request has one qualifier. Make one of these tags.");
  reader.askByMember(decoration, reader.resultOf(lazy) ?? written, request);
}

function readDecorator(reader: Reader, decoration: Decoration): void {
  const { site, name, args, target, owner } = decoration;
  switch (name) {
    case "injectable":
      owner.lifetime = lifetimeOf(reader, site, args[0]);
      return;
    case "injectFromBase":
    case "injectFromHierarchy": {
      const options = reader.options(site, args[0], ["extendConstructorArguments", "extendProperties"]);
      if (![...options.values()].every((option) => reader.flag(site, option)))
        site.leave("typewire always wires an inherited constructor and inherited fields.");
      owner.inherits = name === "injectFromBase" ? 1 : Infinity;
      return;
    }
    case "postConstruct":
    case "preDestroy":
      return void owner[name].push(target as TS.ClassElement);
    case "unmanaged":
    case "targetName":
      return;
    default:
      return readMember(reader, decoration);
  }
}

const FACTORY: TypeSpelling = ([type = "unknown", args = "any[]"]) => `(...args: ${args}) => ${type}`;
const MODULE: TypeSpelling = () => "() => void";

export function inversify(version: string): Library {
  const isOld = parseInt(version) < 7;
  return {
    name: "InversifyJS",
    owns: (name) => name === "inversify" || /^@inversifyjs\/(common|container|core)$/.test(name),
    containerTypes: [
      ...["Container", "Context", "ResolutionContext", "ContainerModuleLoadOptions"],
      ...["Bind", "Rebind", "RebindSync", "Unbind", "UnbindSync", "UnbindAsync", "IsBound"],
    ],
    types: {
      ServiceIdentifier: IDENTIFIER,
      Newable: CONSTRUCTOR,
      Factory: FACTORY,
      SimpleFactory: FACTORY,
      AutoFactory: ([type]) => `() => ${type}`,
      AutoNamedFactory: ([type]) => `(name: string) => ${type}`,
      Provider: ([type = "unknown"]) => `(...args: any[]) => Promise<${type}>`,
      ContainerModule: MODULE,
      AsyncContainerModule: () => "() => Promise<void>",
    },
    allowsEmptyLists: !isOld,
    awaits: parseInt(version) > 5,
    inherits: isOld ? Infinity : 0,
    hasOneHook: isOld,
    buildsPropertiesFirst: isOld,
    readCall: (reader, call) => readCall(reader, call, isOld),
    readDecorator,
    readCreation,
    takesFromBase: (owner, own) =>
      !own && owner.inherits > 0 && !(isOld && [...owner.memberSites.keys()].some(ts.isParameter)),
  };
}
