import path from "node:path";
import { compiledOnce, describeProgram } from "./cases.mjs";

// Many cases wire things wrongly on purpose, to see what the runtime says.
const project = compiledOnce(path.join(import.meta.dirname, "programs"), { type: "module", plugin: { graph: "off" } });

describeProgram("scopes", "scopes", project);
describeProgram("plans", "plans", project);
describeProgram("async factories", "async", project);
describeProgram("startContainer", "start", project);
describeProgram("disposal", "disposal", project);
describeProgram("containers", "containers", project);
describeProgram("options, listing, construct and observe", "options", project);
describeProgram("typewire/testing", "testing", project);
describeProgram("AsyncLocalStorage", "storage", project);
describeProgram("the heap", "heap", project, ["--expose-gc"]);
describeProgram("random operations", "random", project);
describeProgram("who owns and who holds", "owning/owners", project);
describeProgram("real resources", "owning/real", project);
describeProgram("promises and cycles", "composing/waiting", project);
describeProgram("resources, init and join", "composing/resources", project);
describeProgram("ownSingletons, and when under overrides", "composing/tenants", project);
