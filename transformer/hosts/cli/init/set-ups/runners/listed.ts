// typewire knows the types of a file only if a tsconfig includes it. tsx, ts-node and the test runners ask for no such thing.
import path from "node:path";
import { NotWired } from "../../editing/text";
import { ancestors } from "../../project/folders";
import { isSource } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import type { Survey } from "../../survey";

/** Throws `NotWired` if one of the files that a tool starts calls typewire, and is in no project that it would find. */
export function requireListed(survey: Survey, files: readonly string[], named: readonly Tsconfig[] = []): void {
  const { plan, project, reach } = survey;
  const callers = files.filter((file) => isSource(file) && reach.calls(file));
  const above = new Set(callers.flatMap((file) => ancestors(path.dirname(file))));
  const configs = [...above].flatMap((folder) => plan.find(folder, ["tsconfig.json"]) ?? []);
  const projects = [...named, ...configs.map((file) => new Tsconfig(plan, file))].flatMap((config) => config.projects);
  const listed = new Set(callers.length ? projects.flatMap((config) => config.sources) : []);
  const stray = callers.find((file) => !listed.has(file));
  if (!stray) return;
  const lines = [`Add it to "include" in tsconfig.json, or put a tsconfig.json in its folder.`];
  throw Object.assign(new NotWired(`${project.shown(stray)} uses typewire, and no tsconfig includes it`), { lines });
}
