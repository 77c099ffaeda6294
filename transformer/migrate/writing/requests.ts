// Writes requests: as calls, as the types or defaults of parameters, and as the initialisers of properties.
import type TS from "typescript";
import { unwrapped } from "../code/syntax";
import { isCall } from "../sites";
import type { Request } from "../sites";
import { isWiredByType, looksByWritten } from "../planning/selection";
import { ts } from "../project/compiler";
import type { Output } from "./output";

const inTemplate = (text: string): string => text.replace(/[\\`]|\$(?=\{)/g, "\\$&").replaceAll("\r", "\\r");

/** The expression of a request's qualifier. Where the run knows the token or the name, it works the qualifier out. */
function qualifierOf(out: Output, request: Request, place: TS.Node): string | undefined {
  const { token, tokenExpression, name, qualifier, candidates } = request;
  const isNameKnown = name === undefined || typeof name === "string";
  if (token && isNameKnown) return out.quoted(place, qualifier);
  const named = isNameKnown
    ? name && inTemplate(name)
    : `\${${"parameter" in name ? name.parameter : asText(out, name)}}`;
  if (token) return `\`${inTemplate(qualifier!)}${named}\``;
  if (candidates![0].kind === "class") return undefined;
  const label =
    candidates![0].kind === "symbol"
      ? `(${out.operand(tokenExpression!)} as symbol).description`
      : asText(out, tokenExpression!);
  if (named) return `\`\${${label}}:${named}\``;
  return candidates![0].kind === "symbol" ? `String(${label})` : label;
}

function asText(out: Output, expression: TS.Expression): string {
  const { checker } = out.plan.project;
  const type = checker.getTypeAtLocation(expression);
  const isString = out.plan.project.isAssignable(type, checker.getStringType());
  return isString && !(type.flags & ts.TypeFlags.Any) ? out.text(expression) : `String(${out.text(expression)})`;
}

function isOptional({ plan }: Output, { isOptional, kind, answers, place }: Request): boolean {
  if (isOptional || kind !== "all" || !plan.library.allowsEmptyLists) return Boolean(isOptional);
  const isRemoved = [...plan.wiring.live].some(
    (other) => other.kind === "removal" && other.answers!.some((b) => answers!.includes(b)),
  );
  const isThere = answers!.some((binding) => plan.timeline.alwaysRunsWith(binding.place, place));
  return isRemoved || !isThere || plan.containers.hasOthers;
}

/** The class argument of a request, if it can keep one. */
function classArgument(
  out: Output,
  { token, tokenExpression, key, candidates }: Request,
  place: TS.Node,
): string | undefined {
  if (!token && candidates![0].kind === "class") {
    const { checker } = out.plan.project;
    const type = checker.getTypeAtLocation(tokenExpression!);
    const fits = type.flags & ts.TypeFlags.Never || type.getConstructSignatures().length;
    return fits ? out.text(tokenExpression!) : `${out.operand(tokenExpression!)} as never`;
  }
  const isOwnClass = key && tokenExpression && key.declaration === token?.class && !token?.class?.typeParameters;
  const isHere = tokenExpression?.getSourceFile() === place.getSourceFile();
  return isOwnClass && isHere && out.plan.types.ofClass(tokenExpression)
    ? out.text(unwrapped(tokenExpression))
    : undefined;
}

/** The call of typewire that makes a request in the current container. Its type is the key's, or `unknown`. */
export function requestCall(out: Output, request: Request, place: TS.Node = request.place): string {
  const { kind, key, isAsync, isLazy, written } = request;
  const [qualifier, group] = [qualifierOf(out, request, place), out.quoted(place, request.group)];
  const type = key ? out.spell(key.node, place) : "unknown";
  if (kind === "presence") return `${out.call("listInjectables", type, out.options({ qualifier, group }))}.length > 0`;
  if (kind === "removal") return out.call("clearInjectables", type, out.options({ qualifier, group }));

  const name = `inject${kind === "all" ? "Multiple" : ""}${isAsync ? "Async" : ""}`;
  const rest = { group, optional: isOptional(out, request), lazy: isLazy };
  const subject = classArgument(out, request, place);
  const call = subject
    ? out.call(
        name,
        !request.token && written ? out.text(written) : undefined,
        subject,
        out.options({ qualifier, ...rest }),
      )
    : out.call(name, type, qualifier, out.options(rest));
  return request.opensScope ? out.call("withScope", undefined, `() => ${call}`) : call;
}

/** The type that the result of a call has to be asserted to have, if `requestCall` does not give it. */
function assertionOf(out: Output, request: Request): string | undefined {
  const { kind, key, written, place, isAsync, token, candidates } = request;
  const { project } = out.plan;
  if (kind === "presence" || kind === "removal" || (!token && candidates![0].kind === "class")) return undefined;
  if (key && (!written || looksByWritten(out.plan, request))) return undefined;
  const asserted =
    written && ts.findAncestor(written, (node) => ts.isAsExpression(node) || ts.isTypeAssertionExpression(node));
  if (asserted && unwrapped(asserted as TS.Expression) === place && !key) return undefined;
  if (written) {
    const text = out.spell(written, place);
    const result = kind === "all" ? `${/^[\w.$]+$/.test(text) ? text : `(${text})`}[]` : text;
    const optional =
      request.isOptional && kind === "one" ? `${/=>/.test(result) ? `(${result})` : result} | undefined` : result;
    const fits = !key || project.isAssignable(key.type, project.checker.getTypeFromTypeNode(written));
    return `${fits ? "" : "unknown as "}${isAsync ? `Promise<${optional}>` : optional}`;
  }
  if (!isCall(request)) return "never";
  const type = project.checker.getTypeAtLocation(place);
  const text = project.checker.typeToString(type, place, ts.TypeFormatFlags.NoTruncation);
  if (/^(Promise<)?unknown(\[\])?>?$/.test(text)) return undefined;
  const isExpected = project.checker.getContextualType(place as TS.Expression) === type && !type.isTypeParameter();
  return isExpected ? "never" : text;
}

/** `requestCall`, with the type that the old call had. */
export function typedRequest(out: Output, request: Request, place: TS.Node = request.place): string {
  const assertion = assertionOf(out, request);
  return requestCall(out, request, place) + (assertion ? ` as ${assertion}` : "");
}

/** Whether an expression with an operator in it needs parentheses to stand in a node's place. */
export function needsParentheses(node: TS.Node): boolean {
  const { parent } = node;
  const isOperand = (parent as TS.CallExpression).expression === node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent) || ts.isElementAccessExpression(parent))
    return isOperand;
  if (ts.isBinaryExpression(parent)) return !["=", "&&", "||", "??"].includes(parent.operatorToken.getText());
  return (
    ts.isPropertyAccessExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isTypeAssertionExpression(parent) ||
    ts.isTaggedTemplateExpression(parent)
  );
}

export function writeCall(out: Output, request: Request): void {
  const { place, receiver, kind } = request;
  out.at(place).replace(place, () => {
    const isLoose = out.plan.holders.isErased(receiver) && (kind === "presence" || assertionOf(out, request));
    const [text] = out.within(receiver, [typedRequest(out, request)]);
    return isLoose && needsParentheses(place) ? `(${text})` : text;
  });
}

type Member = TS.ParameterDeclaration | TS.PropertyDeclaration;

/** The value of a parameter or a property, where the class itself asks for it. */
function valueOf(out: Output, request: Request, member: Member): string {
  const { project } = out.plan;
  const { key, kind } = request;
  const declared = project.checker.getTypeAtLocation(member.type ?? member.name);
  const keepsDefault = member.initializer && request.isOptional && kind === "one";
  const mayLack = request.isOptional && kind === "one" && !keepsDefault && !member.questionToken;
  const fits =
    declared.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) ||
    (!mayLack &&
      (looksByWritten(out.plan, request) || (key && kind === "one" && project.isAssignable(key.type, declared))));
  const type = member.type ? out.text(member.type) : project.checker.typeToString(declared, member);
  const isOpen = !member.type && !key;
  const call = requestCall(out, request);
  const value = keepsDefault ? `${call} ?? ${out.operand(member.initializer!)}` : call;
  if (fits && !isOpen) return value;
  const isRelated =
    !key ||
    looksByWritten(out.plan, request) ||
    project.isAssignable(declared, key.type) ||
    out.plan.types.mayProvide(key.type, declared);
  const detour = isRelated ? "" : "unknown as ";
  return `${keepsDefault ? `(${value})` : value} as ${detour}${type}`;
}

function writeInitializer(out: Output, request: Request, member: Member): void {
  const editor = out.at(member);
  if (member.initializer) return editor.replace(member.initializer, () => valueOf(out, request, member));
  const { exclamationToken } = member as TS.PropertyDeclaration;
  const mark = exclamationToken ?? (ts.isParameter(member) ? member.questionToken : undefined);
  if (mark) editor.replace(mark, "");
  const last = member.type ?? mark ?? member.name;
  const lacks = ts.isParameter(member) && member.questionToken && request.isOptional && member.type;
  editor.insert(last.end, () => `${lacks ? " | undefined" : ""} = ${valueOf(out, request, member)}`);
}

export function writeParameter(out: Output, request: Request, fillsItself: boolean): void {
  const parameter = request.place as TS.ParameterDeclaration;
  const isDynamic = request.name !== undefined && typeof request.name !== "string";
  if (fillsItself || isDynamic || !isWiredByType(out.plan, request)) return writeInitializer(out, request, parameter);
  const type = parameter.type!;
  // A `?` makes the request optional only on a parameter that has no other options.
  const isPlain = request.qualifier === undefined && !request.group && !request.isLazy;
  const mayLack = isPlain && (parameter.questionToken ?? parameter.initializer ?? /\bundefined\b/.test(type.getText()));
  const options = {
    qualifier: out.quoted(parameter, request.qualifier),
    group: out.quoted(parameter, request.group),
    optional: isOptional(out, request) && (request.kind === "all" || !mayLack),
    lazy: request.isLazy,
  };
  const marks = out.options(options, ";");
  if (!marks) return;
  const isNamed =
    request.qualifier === parameter.name.getText() && marks === out.options({ qualifier: options.qualifier });
  out.at(type).insert(type.getStart(), `${out.own(isNamed ? "Named" : "Autowired")}<`);
  out.at(type).insert(type.end, isNamed ? ">" : `, ${marks}>`);
}

export function writeProperty(out: Output, request: Request): void {
  const property = request.place as TS.PropertyDeclaration;
  if (request.filledBy === "init") return;
  if (request.filledBy !== "getter") return writeInitializer(out, request, property);
  const editor = out.at(property);
  for (const modifier of property.modifiers ?? [])
    if (modifier.kind === ts.SyntaxKind.ReadonlyKeyword) editor.removeWithSpace(modifier);
  editor.replace(property.name, () => {
    const value = valueOf(out, { ...request, isLazy: false }, property);
    const type = property.type ? `: ${out.text(property.type)}` : "";
    return `get ${property.name.getText()}()${type} ${out.block(property, [`return ${value}`])}`;
  });
  editor.removeRange(property.name.end, property.end);
}
