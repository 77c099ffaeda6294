// webpack's ts-loader, which would check the types of the rewritten code unless it only strips them.
import type { Node } from "@babel/types";
import { asObject } from "../../editing/json";
import { addingMember, replacing, sourceOf, stringsUnder } from "../../editing/modules";
import type { Change, Module, Value } from "../../editing/modules";
import { descendants, keyOf, stringIn } from "../../editing/syntax";
import { CannotEdit } from "../../editing/text";
import { alternativesOf, isObject, itemsOf, memberOf } from "../../editing/values";
import { inFile } from "../../plan";
import { Tsconfig } from "../../project/tsconfigs";
import type { Survey } from "../../survey";

const OPTION = "transpileOnly";

/** Its name, or `require.resolve` of it. */
function isTsLoader(node: Node): boolean {
  return stringIn(node.type === "CallExpression" ? node.arguments[0] : node) === "ts-loader";
}

function withOption(rule: Value): Change[] {
  const written = isObject(rule) ? memberOf(rule, "options") : undefined;
  if (!written) return [addingMember(rule, "options", `{ ${OPTION}: true }`)];
  return alternativesOf(written).flatMap((options) => {
    if (!isObject(options)) throw new CannotEdit("the options of ts-loader are computed");
    if (memberOf(options, "happyPackMode")) return [];
    if (memberOf(options, "getCustomTransformers") ?? memberOf(options, "compiler"))
      throw new CannotEdit("its ts-loader runs transformers, which may need the types");
    const set = memberOf(options, OPTION);
    if (!set) return addingMember(options, OPTION, "true");
    return sourceOf(set) === "true" ? [] : replacing(set, "true");
  });
}

function changesIn(module: Module): Change[] {
  return descendants(module.root).flatMap((object) => {
    const members = object.type === "ObjectExpression" ? object.properties : [];
    return members.flatMap((member) => {
      const key = keyOf(member);
      if (member.type !== "ObjectProperty" || (key !== "loader" && key !== "use")) return [];
      const uses = itemsOf({ node: member.value, module }).filter(({ node }) => isTsLoader(node));
      if (key === "loader") return uses.length ? withOption({ node: object, module }) : [];
      return uses.map((use) => replacing(use, `{ loader: ${sourceOf(use)}, options: { ${OPTION}: true } }`));
    });
  });
}

export function setUpTsLoader({ plan, modules }: Survey, configs: readonly Value[]): void {
  const all = [...new Set(configs.flatMap(({ module }) => modules.closure(module)))];
  // ts-loader sets the option itself beside that plugin.
  if (all.some(({ root }) => stringsUnder(root).includes("fork-ts-checker-webpack-plugin"))) return;
  inFile(configs[0]?.module.file, [`{ loader: "ts-loader", options: { ${OPTION}: true } }`], () => {
    const changes = all.flatMap(changesIn);
    const transformers = Tsconfig.nearest(plan, plan.project.folder).plugins.map((entry) => asObject(entry).transform);
    if (changes.length && transformers.some((name) => name && !plan.project.namesEntry(String(name), "transformer")))
      throw new CannotEdit("its ts-loader runs transformers, which may need the types");
    modules.apply(changes, "has ts-loader only strip the types, so check them with `tsc --noEmit`");
  });
}
