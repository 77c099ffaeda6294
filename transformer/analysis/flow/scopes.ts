import type ts from "typescript";

/** A declared name. */
export interface Local<Place> {
  /** The node that declares it. */
  readonly node: ts.Node;
  readonly place: Place;
  /** Some code assigns to it, so its initial value says little. */
  reassigned?: boolean;
}

/** The names of a block or a function. A name may be used above its declaration, so it is looked up after the walk. */
export class Scope<Place> {
  #names: Map<string, Local<Place>> | undefined;

  constructor(readonly outer?: Scope<Place>) {}

  bind(name: string, local: Local<Place>): void {
    (this.#names ??= new Map()).set(name, local);
  }

  has(name: string): boolean {
    return this.#names?.has(name) ?? false;
  }

  /** The declaration of a name in this scope, or else in the nearest around it. */
  find(name: string): Local<Place> | undefined {
    let local = this.#names?.get(name);
    for (let scope = this.outer; scope && !local; scope = scope.outer) local = scope.#names?.get(name);
    return local;
  }

  entries(): Iterable<[string, Local<Place>]> {
    return this.#names ?? [];
  }
}
