import path from "node:path";
import { compiledOnce, describeProgram } from "../lifetime/cases.mjs";

// Many cases wire things wrongly on purpose, to see what the runtime says.
const project = compiledOnce(path.join(import.meta.dirname, "programs"), { type: "module", plugin: { graph: "off" } });

describeProgram("generic injectables at run time", "generics", project);
describeProgram("wrappers and composites at run time", "wrappers", project);
describeProgram("arguments from the caller at run time", "arguments", project);
describeProgram("maps, member objects, intersections and aliases at run time", "shapes", project);
