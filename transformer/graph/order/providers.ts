// Which files a request can draw on. It rests on the graph's own answers, so it knows all that the check knows.
import type { FileFacts, ProjectFacts } from "../../model/facts";
import { append, cached } from "../maps";
import type { Source } from "../resolution/catalogue";
import { resolve } from "../resolution/composite-requests";
import type { Resolution } from "../resolution/composite-requests";
import { involved } from "../resolution/lookups";
import type { Answer } from "../resolution/lookups";
import { wiringOf } from "../resolution/wiring";

/** The declarations that must have run for a request to get an answer. */
export function sourcesOf(answer: Answer): readonly Source[] {
  return [...involved(answer), ...answer.unloaded].filter((source) => source.injectable);
}

/** The files that one request may draw on. Equal requests share one list. */
export interface Providers {
  readonly files: readonly FileFacts[];
  /** The request fails if it finds nothing. */
  readonly required: boolean;
}

function survey(project: ProjectFacts): (file: FileFacts) => readonly Providers[] {
  const { asks, answers, programs, catalogue } = wiringOf(project);
  const byFile = new Map<FileFacts, Resolution[]>();
  for (const ask of asks) append(byFile, ask.file, { ...ask, decided: ask.binding });
  const filesOf = (sources: readonly Source[]): FileFacts[] => [...new Set(sources.map((source) => source.file))];
  const shared = new Map<Answer, FileFacts[]>();

  const find = (file: FileFacts): Providers[] => {
    // No program has a test, so the graph may have no answer for its requests.
    const sites = file.test ? [...file.requests, ...file.injectables.flatMap((item) => item.needs)] : [];
    const own = sites.flatMap((site) => (site ? resolve(site, programs.all, answers) : []));
    const byRequest = new Map<string, { answers: Set<Answer>; required: boolean }>();
    for (const { lookup, answer } of [...(byFile.get(file) ?? []), ...own]) {
      const required = !lookup.optional && !lookup.dynamic;
      cached(byRequest, JSON.stringify(lookup), () => ({ answers: new Set<Answer>(), required })).answers.add(answer);
    }
    const asked = [...byRequest.values()].map(({ answers, required }) => {
      const lists = [...answers].map((answer) => cached(shared, answer, () => filesOf(sourcesOf(answer))));
      return { files: lists.length === 1 ? lists[0] : [...new Set(lists.flat())], required };
    });
    const listed = (file.code?.lists ?? []).map((id) => filesOf(catalogue.find(id ?? undefined, {})));
    return [...asked, ...listed.map((files) => ({ files, required: false }))];
  };
  const known = new Map<FileFacts, Providers[]>();
  return (file) => cached(known, file, () => find(file));
}

const surveys = new WeakMap<ProjectFacts, ReturnType<typeof survey>>();

/**
 * For each request in a file, the needs of its injectables included, the files whose injectables it may get in any
 * program. A request that the compiler cannot follow has all that it might match.
 */
export function providersFor(project: ProjectFacts): (file: FileFacts) => readonly Providers[] {
  return cached(surveys, project, () => survey(project));
}
