import type { InjectableOptions } from "../api/types";
import { failure } from "../core/errors";
import { extend } from "../core/join";
import type { Entry } from "../core/format-1";

function checkScoped({ options, declaration: { name } }: Entry): void {
  if (options.singleton && options.scoped) {
    throw failure("invalid", name, `${name} is both singleton and scoped. Choose one.`);
  }
}

/** Turns `scoped` on. The compiler passes through it all options that may hold that. */
export function scoped<Options extends InjectableOptions | undefined>(options: Options): Options {
  extend("register", "scopes", checkScoped);
  return options;
}
