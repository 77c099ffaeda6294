import { after } from "next/server";
import { cache } from "react";
import { createScope } from "typewire";

/** One scope for all the server components of a request. */
export const requestScope = cache(() => {
  const scope = createScope();
  after(() => scope.dispose());
  return scope;
});
