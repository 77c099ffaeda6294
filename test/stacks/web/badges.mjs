// The providers of starters/badges, which every page of these tests lists, and the changes that a dev server must follow.
import { eventually } from "./starters.mjs";

export const badge = (name, label = name.toLowerCase()) => `import { injectable } from "typewire";
import type { Badge } from "../badge";

@injectable
export class ${name} implements Badge {
  label = "${label}";
}
`;

/** `read` gives the labels, which are those of the starter before and after. */
export async function editAddAndDelete(project, read, folder = "src/badges") {
  const [gold, silver] = ["gold", "silver"].map((name) => `${folder}/${name}.ts`);
  const original = project.read(gold);
  await eventually(read, "bronze,gold");
  project.write({ [gold]: badge("Gold", "shiny") });
  await eventually(read, "bronze,shiny");
  project.write({ [silver]: badge("Silver") });
  await eventually(read, "bronze,shiny,silver");
  project.write({ [gold]: null });
  await eventually(read, "bronze,silver");
  project.write({ [silver]: "export {};\n" });
  await eventually(read, "bronze");
  project.write({ [gold]: original, [silver]: null });
  await eventually(read, "bronze,gold");
}
