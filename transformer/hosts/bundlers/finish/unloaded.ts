// The graph check cannot tell which files a bundle starts from, so a load that nothing imports counts in a program's
// favour there. Once the bundle is known, this finds the requests that needed it.
import { checkRules, link, projectOf } from "../../../graph";
import type { FileFacts, ProjectFacts } from "../../../model/facts";
import { relativePath } from "../../../model/source/paths";
import { codes } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import type { Session } from "../../../session";

function evaluatedBy({ files }: ProjectFacts, starts: readonly FileFacts[]): Set<string> {
  const byPath = new Map(files.map((facts) => [facts.file, facts]));
  const reached = new Set(starts.map(({ file }) => file));
  for (const file of reached) for (const item of byPath.get(file)?.imports ?? []) reached.add(item.file);
  return reached;
}

/** The required requests that nothing in the bundle meets. */
function unmet(facts: ProjectFacts, bundled: ReadonlySet<string>): Problem[] {
  const files = facts.files.map((file) =>
    bundled.has(file.file) ? file : { ...file, injectables: [], requests: [], loads: [], flow: undefined },
  );
  const problems = checkRules(link(projectOf({ ...facts, files })));
  return problems.filter(({ code, at }) => code === codes.missing && at && bundled.has(at.file));
}

/** The lists and optional requests that would have found something among the loaded files. */
function emptied({ files }: ProjectFacts, loaders: readonly FileFacts[], bundled: ReadonlySet<string>): Problem[] {
  const loaded = new Set(loaders.flatMap(({ loads }) => loads.flatMap((load) => load.files)));
  const absent = files.filter(({ file }) => loaded.has(file) && !bundled.has(file)).flatMap((file) => file.injectables);
  const requests = files.filter(({ file }) => bundled.has(file)).flatMap((file) => file.requests);
  return requests.flatMap(({ shape, at }): Problem[] => {
    const lenient = shape.kind === "list" || (shape.kind === "request" && shape.options.optional);
    const match = lenient && absent.find(({ types }) => types.includes(shape.id!));
    if (!match) return [];
    return [{ code: codes.notLoaded, severity: "warning", message: `This request does not get ${match.name}.`, at }];
  });
}

/** For the bundle of an app, which holds the files `bundled` of the project. */
export function unloadedIn(session: Session, bundled: ReadonlySet<string>): Problem[] {
  const { facts } = session.wiring;
  const { graph } = session.options;
  const loaders = facts.files.filter((file) => file.loads.length && (!file.test || bundled.has(file.file)));
  if (graph === "off" || !loaders.length || loaders.some(({ file }) => bundled.has(file))) return [];
  const placeOf = ({ at }: Problem): string => `${at?.file} ${at?.start}`;
  const known = new Set(session.problems.map(placeOf));
  // Another program, such as a server, may be the only one to call the code that it shares with the bundle.
  const shared = evaluatedBy(facts, loaders);
  const names = loaders.slice(0, 3).map(({ file }) => relativePath(facts.directory, file));
  const advice =
    `\n  loadInjectionContainer() is called in ${names.join(" and ")}, which nothing in this bundle imports.` +
    "\n  Import the file that loads from the bundle's entry.";
  return [...unmet(facts, bundled), ...emptied(facts, loaders, bundled)]
    .filter((problem) => !known.has(placeOf(problem)) && known.add(placeOf(problem)))
    .map(({ severity, message, at }) => {
      const fails = graph === "strict" || (graph !== "warn" && severity === "error" && !shared.has(at!.file));
      const fault = message.split("\n")[0].replace(/^Nothing provides/, "Nothing in this bundle provides");
      return { code: codes.notLoaded, severity: fails ? "error" : "warning", message: fault + advice, at };
    });
}
