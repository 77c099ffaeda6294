// Finds the hints of a request or an injectable, which its file holds by index.
import type { FileFacts, InjectableFact } from "../../model/facts";
import type { InjectableHint, RequestHint } from "../../model/facts/hints";
import type { RequestSite } from "./composite-requests";
import type { Binding } from "./bindings";

export interface HintIndex {
  ofSite(site: RequestSite): RequestHint;
  /** A derived injectable has those of its origin. */
  ofInjectable(injectable: InjectableFact | undefined): InjectableHint;
}

const NONE = {};

export function hintIndex(files: readonly FileFacts[], derived: ReadonlyMap<InjectableFact, Binding>): HintIndex {
  const sites = new Map<RequestSite | undefined, RequestHint>();
  const injectables = new Map<InjectableFact | undefined, InjectableHint>();
  for (const file of files) {
    if (!file.hints) continue;
    for (const [index, hint] of Object.entries(file.hints.requests ?? {})) sites.set(file.requests[+index], hint);
    for (const [index, hint] of Object.entries(file.hints.injectables ?? {})) {
      const injectable = file.injectables[+index];
      injectables.set(injectable, hint);
      for (const [at, need] of Object.entries(hint.needs ?? {})) sites.set(injectable.needs[+at], need);
    }
  }
  return {
    ofSite: (site) => sites.get(site) ?? NONE,
    ofInjectable: (injectable) =>
      (injectable && injectables.get(derived.get(injectable)?.origin ?? injectable)) ?? NONE,
  };
}
