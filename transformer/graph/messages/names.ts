// How requests, injectables and places are spelled, in messages and in pictures.
import type { InjectOptions } from "../../../runtime/api/types";
import { typeName } from "../../../runtime/core/errors";
import type { InjectableFact, ProjectFacts, RequestFact } from "../../model/facts";
import { relativePath } from "../../model/source/paths";
import type { Location } from "../../model/problems";
import type { Lookup } from "../resolution/lookups";
import type { Dependency } from "../resolution/dependencies";

/** Shows as an escape each character that would break a line, steer a terminal or turn the text around. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function quoted(text: string): string {
  return printable(JSON.stringify(text));
}

export function pathName({ directory }: ProjectFacts, file: string): string {
  return printable(relativePath(directory, file));
}

/** `src/db.ts:3` */
export function placeName(project: ProjectFacts, { file, line }: Location): string {
  return `${pathName(project, file)}:${line}`;
}

/** `SqliteDb (src/db.ts:3)` */
export function injectableName(project: ProjectFacts, { name, at }: Pick<InjectableFact, "name" | "at">): string {
  return `${printable(name)} (${placeName(project, at)})`;
}

/** `qualifier "eu"`, `group "paid"` */
export function filterNames({ qualifier, namespace, group, excludeGroups = [] }: InjectOptions): string[] {
  return [
    ...Object.entries({ qualifier, namespace, group }).flatMap(([name, value]) =>
      value === undefined ? [] : `${name} ${quoted(value)}`,
    ),
    ...excludeGroups.map((excluded) => `not group ${quoted(excluded)}`),
  ];
}

/** The type of a request, else its qualifier. */
export function subjectName({ id, options: { qualifier } }: Lookup): string {
  if (id !== undefined) return printable(typeName(id));
  return qualifier === undefined ? "a run-time key" : quoted(qualifier);
}

/** `Db with qualifier "replica"` */
export function lookupName(lookup: Lookup): string {
  const filters = filterNames(lookup.id === undefined ? { ...lookup.options, qualifier: undefined } : lookup.options);
  return subjectName(lookup) + (filters.length ? ` with ${filters.join(" and ")}` : "");
}

/** The injectable or function that makes a request; at top level, its file. */
export function requesterName({ owner, site, file }: Dependency): string {
  return printable(owner?.name ?? (site as RequestFact).asker ?? file.file.slice(file.file.lastIndexOf("/") + 1));
}
