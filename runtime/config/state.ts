/** A setting as the sources so far leave it. Keys live in a `Map`, so that none can reach a prototype. */
export type Setting =
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "section"; readonly entries: Map<string, Setting>; readonly source?: string }
  /** A source names it and gives it no value. */
  | { readonly kind: "empty" | "null"; readonly source: string }
  /** Its fault is reported already. */
  | { readonly kind: "faulty" };
