import type { InjectableOptions } from "../api/types";
import { failure } from "../core/errors";
import type { InjectionError } from "../core/errors";
import type { Entry, Place } from "../core/format-1";
import { chain, world } from "../core/world";

/** The error of a request for something scoped from where no scope is in reach. */
export function outOfScope(name: string, place: Place): InjectionError {
  const holder = place.forSingleton && chain(place).findLast((entry) => entry.options.singleton);
  return holder
    ? failure("captive", name, `Singleton ${holder.declaration.name} would keep scoped ${name}. Use Provider<${name}>.`)
    : failure("no-scope", name, `${name} is scoped and no scope is open. Use withScope().`);
}

function checkScoped({ options, declaration: { name } }: Entry): void {
  if (options.singleton && options.scoped) {
    throw failure("invalid", name, `${name} is both singleton and scoped. Choose one.`);
  }
}

/** Turns `scoped` on. The compiler passes through it all options that may hold that. */
export function scoped<Options extends InjectableOptions | undefined>(options: Options): Options {
  world.outOfScope ??= outOfScope;
  world.checkScoped ??= checkScoped;
  return options;
}
