// Nest's CLI, which compiles with plugins of its own and reads none from the tsconfig.
import { valueAt, withItem } from "../editing/json";
import { CannotEdit } from "../editing/text";
import type { Plan } from "../plan";
import { asObject } from "../project";
import { listsNestPlugin, NEST_PLUGIN, otherNestBuilder } from "../../nest-cli";

export function setUpNest(plan: Plan): boolean {
  if (!plan.project.exists("nest-cli.json")) return false;
  plan.tools.push("Nest");
  plan.edit("nest-cli.json", {
    summary: `lists ${NEST_PLUGIN} in compilerOptions.plugins`,
    lines: [`"compilerOptions": { "builder": "tsc", "plugins": ["${NEST_PLUGIN}"] }`],
    change(text) {
      const options = asObject(valueAt(text, ["compilerOptions"]));
      const builder = otherNestBuilder(options, plan.project.scripts);
      if (builder === "swc") throw new CannotEdit("it builds with swc, which has no type checker");
      if (builder) plan.advice.push(`Add the plugin of typewire/${builder} to Nest's configuration of ${builder}.`);
      return builder || listsNestPlugin(options) ? text : withItem(text, ["compilerOptions", "plugins"], NEST_PLUGIN);
    },
  });
  return true;
}
