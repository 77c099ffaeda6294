// The warm scenarios, and the code that runs each in a loop of its own.
import { application } from "./services.mjs";
import { lines } from "./sources.mjs";

/** `gives` is what `checks.mjs` expects of the results. */
export const scenarios = [
  { id: "singleton", label: "Warm singleton", gives: "Config" },
  { id: "transient", label: "Transient, no dependencies", gives: "Ticket" },
  { id: "graph", label: "Transient graph, 10 objects, 4 deep", gives: "Controller" },
  { id: "busy-graph", label: "The graph, with constructors that call a function", gives: "BusyController" },
  { id: "list", label: "List of 10 singletons", gives: "list" },
  { id: "call", label: "Call of an autowired function", gives: "call" },
  { id: "singleton-in-scope", label: "Warm singleton, in a scope", gives: "Config", inScope: true },
  { id: "transient-in-scope", label: "Transient, in a scope", gives: "Ticket", inScope: true },
  { id: "graph-in-scope", label: "Transient graph, in a scope", gives: "Controller", inScope: true },
  { id: "scope", label: "Open a scope, resolve, close", gives: "Session" },
  { id: "async-scope", label: "The same, with an `await` in the scope", gives: "Session", awaits: true },
];

const plugins = application.filter(({ plugin }) => plugin);

const handler = (library) => `
function handle(id: number, first = ${library.get("Config", "root")}, second = ${library.get("Logger", "root")}) {
  return id & 1 ? first : second;
}`;

/** Every result is stored where the caller can read it, so the optimiser cannot drop it. */
export const loop = (expression) => `for (let i = 0; i < count; i++) kept[i & 63] = ${expression};`;

function expressionOf(library, { gives }, from) {
  if (gives === "list") return library.list(plugins);
  return gives === "call" ? "handle(i)" : library.get(gives, from);
}

/** A function `(count, kept)` that runs a scenario `count` times. */
function runner(library, scenario) {
  const async = Boolean(library.closesAsync || scenario.awaits);
  const [keyword, wait] = async ? ["async ", "await "] : ["", ""];
  if (scenario.gives === "Session") {
    const body = `${scenario.awaits ? "await null; " : ""}return ${expressionOf(library, scenario, "scope")};`;
    return `(() => {
      const serve = ${library.callsBack ? "" : keyword}() => { ${library.inScope(body, async)} };
      return ${keyword}(count: number, kept: unknown[]) => { ${loop(`${wait}serve()`)} };
    })()`;
  }
  if (!scenario.inScope)
    return `(count: number, kept: unknown[]) => { ${loop(expressionOf(library, scenario, "root"))} }`;
  const inside = library.inScope(loop(expressionOf(library, scenario, "scope")), false);
  return `${keyword}(count: number, kept: unknown[]) => { ${inside} }`;
}

/** The body of a main module that exports a runner for each scenario. */
export function runnersSource(library) {
  const twice = library.inScope(
    `return [${library.get("Session", "scope")}, ${library.get("Session", "scope")}];`,
    false,
  );
  return `${library.listWiring?.(plugins) ?? ""}
${library.handler ?? handler(library)}
export const runners = {
${lines(scenarios, (scenario) => `  "${scenario.id}": ${runner(library, scenario)},`)}
};
export async function twiceInOneScope() { ${twice} }`;
}
