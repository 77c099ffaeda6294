// Reads a chain of InversifyJS such as `bind(TOKEN).to(Class).inSingletonScope().whenNamed("name")`.
import type TS from "typescript";
import { unwrapped, wrapped } from "../code/syntax";
import type { Binding, Request, Site } from "../sites";
import { ts } from "../project/compiler";
import type { MethodCall, Reader } from "./reader";

type Draft = Omit<Binding, "site" | "token">;

/** The calls that are chained to `bind(...)`. */
function linksAfter(call: TS.CallExpression): TS.CallExpression[] {
  let node = wrapped(call);
  if (ts.isAwaitExpression(node.parent)) node = wrapped(node.parent);
  const access = node.parent;
  if (!ts.isPropertyAccessExpression(access) || !ts.isCallExpression(access.parent)) return [];
  return access.parent.expression === access ? [access.parent, ...linksAfter(access.parent)] : [];
}

/** The text of a name or of a tag's key or value. */
export function labelOf(reader: Reader, expression: TS.Expression): string | undefined {
  return reader.origins.literal(expression)?.toString() ?? reader.token(expression)?.label;
}

export function tagOf(reader: Reader, site: Site, key?: TS.Expression, value?: TS.Expression): string | undefined {
  const parts = [key, value].map((part) => part && labelOf(reader, part));
  if (!parts.includes(undefined)) return parts.join("=");
  return site.leave("Only the run knows this tag. Make a qualifier of its key and value.");
}

/** The name, the tag and the like in the options of `get`, or of an argument of `toResolvedValue`. */
export function readRequestOptions(reader: Reader, request: Request, options: Map<string, TS.Expression>): void {
  const { site } = request;
  const [name, tag] = [options.get("name"), options.get("tag")];
  if (name) request.name = labelOf(reader, name) ?? name;
  if (tag) {
    const members = reader.options(site, tag, ["key", "value"]);
    request.tag = tagOf(reader, site, members.get("key"), members.get("value"));
  }
  request.isOptional ||= reader.flag(site, options.get("optional"));
  request.bindsImplicitly ||= reader.flag(site, options.get("autobind"));
  if (reader.flag(site, options.get("enforceBindingConstraints"))) request.ignoresConstraints = false;
}

function resolvedArgument(reader: Reader, site: Site, place: TS.Expression): Request {
  if (!reader.origins.members(place)) return reader.ask(site, place, { kind: "one", place });
  const options = reader.options(site, place, ["serviceIdentifier", "name", "optional", "isMultiple"]);
  const kind = reader.flag(site, options.get("isMultiple")) ? "all" : "one";
  const request = reader.ask(site, options.get("serviceIdentifier"), { kind, place });
  readRequestOptions(reader, request, options);
  return request;
}

/** Reads a link that says what is bound. */
function readTarget(reader: Reader, site: Site, name: string, args: readonly TS.Expression[]): Partial<Draft> | void {
  const [expression, second] = args;
  const ask = (rest?: Partial<Request>): Request =>
    reader.ask(site, expression, { kind: "one", place: expression, ...rest });
  switch (name) {
    case "to":
      return { source: reader.classSource(site, expression) };
    case "toConstantValue":
    case "toConstructor":
    case "toFunction":
      return { source: { kind: "value", expression } };
    case "toDynamicValue":
      return { source: { kind: "factory", expression } };
    case "toFactory":
    case "toProvider":
      return { source: { kind: "factory", expression }, lifetime: "singleton" };
    case "toService":
      return { source: { kind: "alias", request: ask() }, lifetime: "transient" };
    case "toAutoFactory":
      return { source: { kind: "provider", request: ask() }, lifetime: "singleton" };
    case "toAutoNamedFactory":
      return { source: { kind: "provider", request: ask({ name: { parameter: "name" } }) } };
    case "toResolvedValue": {
      const list = second && unwrapped(second);
      if (list && !ts.isArrayLiteralExpression(list)) return site.leave("Write it as `injectableFactory`.");
      const requests = (list?.elements ?? []).map((element: TS.Expression) => resolvedArgument(reader, site, element));
      const fn = unwrapped(expression);
      if (ts.isFunctionLike(fn)) {
        requests.forEach((request, index) => {
          if (request.kind === "one") request.written ??= fn.parameters[index]?.type;
        });
      }
      return { source: { kind: "function", expression, requests } };
    }
  }
}

/** Reads a link that gives a lifetime, a constraint or a hook. */
function readOption(reader: Reader, site: Site, name: string, args: readonly TS.Expression[]): Partial<Draft> | void {
  switch (name) {
    case "inSingletonScope":
      return { lifetime: "singleton" };
    case "inTransientScope":
      return { lifetime: "transient" };
    case "inRequestScope":
      return { lifetime: "resolution" };
    case "whenDefault":
    case "whenTargetIsDefault":
      return { constraint: { kind: "default" } };
    case "whenNamed":
    case "whenTargetNamed": {
      const text = labelOf(reader, args[0]);
      if (text !== undefined) return { constraint: { kind: "name", text } };
      return site.leave("Only the run knows this name. Declare the injectable with `{ qualifier: name }`.");
    }
    case "whenTagged":
    case "whenTargetTagged":
      return { constraint: { kind: "tag", text: tagOf(reader, site, args[0], args[1]) ?? "" } };
    case "whenInjectedInto":
    case "whenParentIs": {
      const token = reader.token(args[0]);
      return token && { constraint: { kind: "parent", token, isByClass: name === "whenInjectedInto" } };
    }
    case "onActivation":
      return { onActivation: args[0] };
    case "onDeactivation":
      return { onDeactivation: args[0] };
  }
}

export function readBinding(reader: Reader, method: MethodCall): void {
  const { call, receiver } = method;
  const links = linksAfter(call);
  const place = links.at(-1) ?? call;
  const site = reader.siteOf(method, place);
  const [token] = call.arguments;
  reader.needsNoResult(site, place);
  let draft: Draft = {
    place,
    receiver,
    typeArgument: call.typeArguments?.[0],
    replaces: method.method.startsWith("rebind"),
  };
  for (const link of links) {
    const access = link.expression as TS.PropertyAccessExpression;
    reader.claimed.add(access);
    const isSelf = access.name.text === "toSelf";
    const [name, args] = isSelf ? ["to", [token]] : [access.name.text, link.arguments];
    const read = readTarget(reader, site, name, args) ?? readOption(reader, site, name, args);
    if (!read) {
      site.leave(`typewire has no \`${name}\`. Give each binding a qualifier, and name it where it is asked for.`);
    }
    draft = { ...draft, ...read };
  }
  if (!draft.source) site.leave("Write the whole binding as one call of `injectable` or its kin.");
  reader.bind(site, token, draft);
}
