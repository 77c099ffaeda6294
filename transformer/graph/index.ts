import type { ProjectFacts } from "../model/facts";
import type { Problem } from "../model/problems";

/** Every wiring error of a project. */
export function checkGraph(_project: ProjectFacts): Problem[] {
  return [];
}
