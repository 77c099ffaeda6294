import type { Compiler, Listing } from "./compiler";

/** The questions about other tsconfig files, given a way to read one. */
export function listingQuestions(read: (tsconfig: string) => Listing): Pick<Compiler, "listingOf" | "listingsChanged"> {
  const known = new Map<string, Listing>();
  return {
    listingOf(tsconfig) {
      if (!known.has(tsconfig)) known.set(tsconfig, read(tsconfig));
      return known.get(tsconfig)!;
    },
    listingsChanged: () => [...known].some(([tsconfig, old]) => JSON.stringify(read(tsconfig)) !== JSON.stringify(old)),
  };
}

/** A reference names a tsconfig file or its folder. */
export function referencedFiles(references: readonly { readonly path: string }[] = []): string[] {
  return references.map(({ path }) => (path.endsWith(".json") ? path : `${path}/tsconfig.json`));
}
