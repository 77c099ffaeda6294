// Code that compiles and runs, but surely not as its author meant. Each of these takes the whole project to see.
import { typeName } from "../../runtime/core/errors";
import type { FileSummary } from "../model/summary";
import type { FileFacts, ProjectFacts } from "../model/facts";
import { codes, note } from "../model/problems";
import type { Problem } from "../model/problems";
import { idsIn } from "../model/facts/shape-walks";

function neverWired(files: readonly FileSummary[]): Problem[] {
  const unwired = files.flatMap((file) => file.unwired);
  const wired = new Set(unwired.length ? files.flatMap((file) => file.wired) : []);
  const fix = "Add @autowired to its method or class, or /** @autowired */ to its function.";
  return unwired
    .filter(({ owner }) => !wired.has(owner))
    .map(({ name, at }) =>
      note(codes.neverWired, at, `Parameter ${name} is marked for autowiring, but nothing wires it.`, fix),
    );
}

/** The ids that a file's requests and wired parameters name. */
function askedIn({ injectables, requests }: FileFacts): string[] {
  return [...injectables.flatMap(({ needs }) => needs), ...requests].flatMap((site) => idsIn(site?.shape));
}

const PROVIDER = /^typewire#Provider<(.*)>$/;

/**
 * `override(new FakeMailer())` overrides `FakeMailer`, and leaves the real `Mailer` in place. So does an override of
 * `Provider<Mailer>`, which no request looks up.
 */
function idleOverrides({ files, libraries }: ProjectFacts): Problem[] {
  const overrides = files.flatMap((file) =>
    file.supplies.filter(
      ({ kind, inferred, types }) =>
        (inferred && types.length > 1) || (kind === "test" && PROVIDER.test(types[0] ?? "")),
    ),
  );
  if (!overrides.length) return [];
  const used = new Set(
    [...files, ...libraries].flatMap((file) => [...file.injectables.flatMap(({ types }) => types), ...askedIn(file)]),
  );
  return overrides.flatMap(({ at, types }) => {
    const meant = types.find((id) => used.has(id));
    const given = PROVIDER.exec(types[0])?.[1];
    if (meant === undefined && given && used.has(given)) {
      const fault = `This overrides ${typeName(types[0])}, which the container makes itself, so it replaces nothing.`;
      return note(codes.idleOverride, at, fault, `Override what it gives: overrideFactory<${typeName(given)}>(...).`);
    }
    if (meant === undefined || meant === types[0]) return [];
    const fault = `This overrides ${typeName(types[0])}, which nothing provides or asks for.`;
    return note(codes.idleOverride, at, fault, `Name the type to replace: <${typeName(meant)}>.`);
  });
}

/** A request for `Provider<Mailer>` looks up `Mailer`, so only a list could get an injectable of that type. */
function idleProviders({ files, libraries }: ProjectFacts): Problem[] {
  const declared = files.flatMap((file) => file.injectables.filter(({ types }) => PROVIDER.test(types[0] ?? "")));
  if (!declared.length) return [];
  const asked = new Set([...files, ...libraries].flatMap(askedIn));
  return declared.flatMap(({ at, types: [id], options: { qualifier } }) => {
    const given = PROVIDER.exec(id)![1];
    if (asked.has(id) || !asked.has(given) || qualifier !== undefined) return [];
    const fault = `This provides ${typeName(id)}, which the container makes itself, so no request gets it.`;
    return note(codes.idleOverride, at, fault, `Provide what it gives: injectableFactory<${typeName(given)}>(...).`);
  });
}

export function projectWarnings(analyses: readonly FileSummary[], facts: ProjectFacts): Problem[] {
  return [...neverWired(analyses), ...idleOverrides(facts), ...idleProviders(facts)];
}
