import { InjectionError } from "../core/errors";

/** The error of a call that the compiler should have rewritten. */
export function notTransformed(name: string): InjectionError {
  return new InjectionError(
    "not-transformed",
    `${name}() ran as it was written: typewire's compiler step did not rewrite it.
  Run \`npx typewire init\`, which sets up the tools of a project. To do that by hand:
  TypeScript 5 or 6: add { "transform": "typewire/transformer", "transformProgram": true } to compilerOptions.plugins and build with tspc (ts-patch), not tsc.
  A bundler or Vitest: add the plugin from typewire/vite, typewire/rollup, typewire/esbuild or typewire/webpack.
  TypeScript 7: build with \`typewire build\`.
  No build step: run \`node --import typewire/register app.ts\`.
  If one of these is in place, call ${name} directly: it cannot be passed around as a value.`,
  );
}

/** What the compiler passes, ahead of the user's own arguments, to the markers of the secondary entry points. */
export interface TypeArgument {
  readonly typewire: 1;
  readonly name: string;
  /** The type's own id, then those of its bases. Empty when there is no type. */
  readonly types: readonly string[];
}

/** Checks that the compiler rewrote the call of `marker`, of which `argument` is the first argument. */
export function compiled<T extends { readonly typewire: 1 } = TypeArgument>(marker: string, argument: unknown): T {
  if ((argument as Partial<TypeArgument> | null | undefined)?.typewire !== 1) throw notTransformed(marker);
  return argument as T;
}
