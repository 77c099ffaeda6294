// A test's imports are evaluated before its own code. Where only their top levels ask for a type, an override in the
// test changes nothing, and the test runs on the real thing.
import type { FileFacts, InjectableFact, RequestFact, SupplyFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import { append, cached } from "../../maps";
import { lookupName, pathName, placeName } from "../../messages/names";
import { topOf } from "../../order/modules";
import type { Modules } from "../../order/modules";
import { involved } from "../../resolution/lookups";
import type { Ask } from "../../resolution/requests";
import { wiringOf } from "../../resolution/wiring";
import type { Wiring } from "../../resolution/wiring";
import { reach } from "../../traversal";

/** For a type, the requests at the top level of modules that lead to it. There are none if anything else may. */
function askedOnlyAtTop({ asks, catalogue, own, facts }: Wiring): (id: string) => readonly Ask[] {
  if (asks.some(({ lookup }) => lookup.dynamic && lookup.id === undefined)) return () => [];
  const askers = new Map<string | InjectableFact | undefined, Ask[]>();
  for (const ask of asks) {
    for (const id of catalogue.idsOf(ask.lookup)) append(askers, id, ask);
    for (const { injectable } of involved(ask.answer)) if (injectable) append(askers, injectable, ask);
  }
  const imported = new Set(facts.files.flatMap((file) => file.imports.map((item) => item.file)));
  const isEarly = ({ file, owner, site, timing }: Ask): boolean => {
    if (timing !== "now" || !own.has(file.file)) return false;
    // A class that something imports may be built with `new`.
    return owner ? !imported.has(file.file) : (site as RequestFact).body === undefined;
  };
  const known = new Map<string, readonly Ask[]>();
  return (id) =>
    cached(known, id, () => {
      const all = [...reach(askers.get(id) ?? [], ({ owner }) => (owner && askers.get(owner)) || [])];
      return all.every(isEarly) ? all.filter(({ owner }) => !owner) : [];
    });
}

/** It may ask again, or evaluate a module late or anew, where the graph does not see it. */
function mayAskLater({ test, requests, injectables, starts, imports, importsUnknown }: FileFacts): boolean {
  const asks = test && requests.length + injectables.length > 0;
  return Boolean(asks || starts || importsUnknown) || imports.some(({ certain }) => !certain);
}

function problemOf({ project }: Modules, { at }: SupplyFact, { lookup, site, file }: Ask): Problem {
  const lines = [
    `This override comes too late to change anything: ${pathName(project, file.file)} has got its ${lookupName(lookup)} by then.`,
    `It asks while it is evaluated (${placeName(project, site.at)}), and imports are evaluated first.`,
    "Override in a file that you import before it, or import it with `await import()` after the override.",
  ];
  const related = [{ at: site.at, message: "It asks here." }];
  return { code: codes.askedTooEarly, severity: "warning", strict: true, message: lines.join("\n  "), at, related };
}

export function lateOverrides(modules: Modules): Problem[] {
  const { project } = modules;
  const overrides = (file: FileFacts): SupplyFact[] => file.supplies.filter(({ kind }) => kind === "test");
  const tests = project.files.filter((file) => file.test && overrides(file).length && !mayAskLater(file));
  const roots = new Set(tests.length ? modules.roots : []);
  const earlyAsks = tests.length ? askedOnlyAtTop(wiringOf(project)) : undefined;
  return tests.flatMap((test) => {
    if (!roots.has(test)) return [];
    // In CommonJS an import is evaluated at its place.
    const imported = (modules.isCommonJs(test) && topOf(test).findLast(({ kind }) => kind === "import")?.at?.end) || 0;
    let within: ReadonlySet<FileFacts> | undefined;
    return overrides(test).flatMap((supply) => {
      const lists = supply.types.map(earlyAsks!);
      if (supply.at.start < imported || !lists.length || lists.some((list) => !list.length)) return [];
      const files = (within ??= modules.closureOf(test));
      const ask = lists[0].find(({ file }) => files.has(file));
      return ask && ![...files].some(mayAskLater) ? problemOf(modules, supply, ask) : [];
    });
  });
}
