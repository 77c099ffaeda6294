// What the planners and the writers work with.
import type { Origins } from "../code/origins";
import type { References } from "../code/references";
import type { Spelling } from "../code/spelling";
import type { Timeline } from "../code/timeline";
import type { TypeKeys } from "../code/type-keys";
import type { Command, Model } from "../sites";
import type { Project } from "../project/project";
import type { Library, Reader } from "../reading/reader";
import type { Containers } from "./containers";
import type { Holders } from "./holders";
import type { Wiring } from "./wiring";

export interface Plan {
  readonly project: Project;
  readonly references: References;
  readonly origins: Origins;
  readonly timeline: Timeline;
  readonly types: TypeKeys;
  readonly spelling: Spelling;
  readonly library: Library;
  readonly reader: Reader;
  readonly model: Model;
  readonly containers: Containers;
  readonly holders: Holders;
  readonly wiring: Wiring;
}

export function commandsOf({ model }: Plan, kind: Command["kind"]): Command[] {
  return model.commands.filter((command) => command.kind === kind && !command.site.isLeft);
}
