// Reads the uses of typedi 0.8 to 0.10.
import type TS from "typescript";
import { unwrapped } from "../code/syntax";
import { elementOf } from "../code/type-keys";
import type { Binding, Site, Source } from "../sites";
import { ts } from "../project/compiler";
import { CONSTRUCTOR, IDENTIFIER } from "./library";
import type { Decoration, Library, MethodCall, Reader } from "./reader";

const SERVICE_OPTIONS = ["id", "factory", "multiple", "global", "eager", "transient"];

function factoryOf(reader: Reader, site: Site, expression: TS.Expression): Source | undefined {
  const node = unwrapped(expression);
  if (!ts.isArrayLiteralExpression(node)) return { kind: "factory", expression };
  const method = reader.origins.literal(node.elements[1]);
  if (typeof method !== "string") return site.leave("Write it as `injectableFactory((maker: Maker) => maker.make())`.");
  const [place] = node.elements;
  return { kind: "alias", method, request: reader.ask(site, place, { kind: "one", place, bindsImplicitly: true }) };
}

/** What the options of `@Service` and of `Container.set` have in common. */
function serviceOf(reader: Reader, site: Site, options: ReadonlyMap<string, TS.Expression>): Partial<Binding> {
  const factory = options.get("factory");
  return {
    lifetime: reader.flag(site, options.get("transient")) ? "transient" : "singleton",
    replaces: !reader.flag(site, options.get("multiple")),
    isEager: reader.flag(site, options.get("eager")),
    ...(factory && { source: factoryOf(reader, site, factory) }),
  };
}

function readSet(reader: Reader, method: MethodCall): void {
  const { call, receiver } = method;
  const site = reader.siteOf(method);
  reader.needsNoResult(site, call);
  const common = { place: call, receiver, typeArgument: call.typeArguments?.[0] };
  const [first, value] = call.arguments;
  if (value) {
    reader.bind(site, first, { ...common, source: { kind: "value", expression: value }, replaces: true });
    return;
  }
  const list = unwrapped(first);
  for (const entry of ts.isArrayLiteralExpression(list) ? list.elements : [list]) {
    const options = reader.options(site, entry, [...SERVICE_OPTIONS, "value", "type"]);
    const [id, expression, type] = ["id", "value", "type"].map((name) => options.get(name));
    if (!id || !ts.isObjectLiteralExpression(entry)) return site.leave("Write it as `injectableValue` or its kin.");
    const service = serviceOf(reader, site, options);
    const source = expression
      ? ({ kind: "value", expression } as const)
      : (service.source ?? (type && reader.classSource(site, type)));
    if (!source) site.leave("Write it as `injectableValue` or its kin.");
    reader.bind(site, id, { ...common, ...service, source });
  }
}

function readCall(reader: Reader, method: MethodCall): void {
  switch (method.method) {
    case "set":
      return readSet(reader, method);
    case "get":
      return void reader.askByCall(method, "one");
    case "getMany":
      return void reader.askByCall(method, "all");
    case "has":
      return void reader.askByCall(method, "presence");
    case "remove":
      return void reader.askByCall(method, "removal");
    case "import":
      return void reader.command(method, "nothing");
    case "reset":
      if (!method.call.arguments.length) reader.command(method, "dropInstances");
      return;
  }
}

function readDecorator(reader: Reader, decoration: Decoration): void {
  const { site, name, target } = decoration;
  const [first] = decoration.args;
  if (name === "Service") {
    const isToken = first && !reader.origins.members(first);
    const options = reader.options(site, isToken ? undefined : first, SERVICE_OPTIONS);
    return reader.bindClass(decoration, isToken ? first : options.get("id"), serviceOf(reader, site, options));
  }
  const kind = name === "InjectMany" ? "all" : "one";
  if (first) return reader.askByMember(decoration, reader.resultOf(first) ?? first, { kind });
  const { type } = target as TS.PropertyDeclaration;
  const token = type && !elementOf(type) ? reader.tokenOfType(type) : undefined;
  reader.askByMember(decoration, undefined, { kind, token });
}

function readCreation(reader: Reader, node: TS.NewExpression | TS.CallExpression, name: string): void {
  if (name !== "Token") return;
  reader.claim(node.expression);
  reader.model.tokenObjects.push({ site: reader.model.site(node, "new Token()"), token: reader.tokenAt(node)! });
}

export function typedi(version: string): Library {
  const [major, minor] = version.split(".").map(Number);
  return {
    name: "typedi",
    owns: (name) => name === "typedi",
    globalContainer: "Container",
    containerTypes: ["ContainerInstance"],
    types: { Token: () => "string", Constructable: CONSTRUCTOR, ServiceIdentifier: IDENTIFIER },
    allowsEmptyLists: true,
    implicitLifetime: major === 0 && minor < 9 ? "singleton" : undefined,
    inherits: Infinity,
    disposeMethod: "destroy",
    dropsValues: "of classes",
    readCall,
    readDecorator,
    readCreation,
    // It looks for a parameter's decorator on the base class first.
    takesFromBase: () => true,
  };
}
