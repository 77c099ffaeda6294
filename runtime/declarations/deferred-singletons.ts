// The start of a module that declares many inert singletons. To register each and serve it by the general path takes
// some forty small functions, and the engine spends longer compiling those than they run. So while the root container
// holds nothing else, the singletons only wait in a table, and are built straight from it. They are registered, with
// their instances, the moment that any code looks into the container, in this copy of the runtime or in another.
import { MAX_DEPTH } from "../core/build";
import type { Entry, ShortDeclaration } from "../core/format-1";
import { currentContext, globalState, invalidate, withContext } from "../core/global-state";
import { own } from "../core/ownership";
import { declare, get } from "./short-forms";

type Target = ShortDeclaration[0];
type Ids = ShortDeclaration[2];

interface Deferred {
  readonly target: Target;
  readonly slot: number;
  readonly ids: Ids;
  readonly needs: string[];
  instance: object | undefined;
  /** Set once it is registered. */
  entry: Entry | undefined;
}

/** The singletons that wait, in the order of their declarations. */
let waiting: Deferred[] = [];

/** The same by type id. An id that several have is `null`, since the general path must select among them. */
const byId = /* @__PURE__ */ new Map<string, Deferred | null>();

function registerWaiting(): void {
  const { root } = globalState;
  const { index, refuse } = root;
  const all = waiting;
  waiting = [];
  byId.clear();
  // They were declared before any freeze. If there is an index, the code that is looking has just begun to fill it.
  root.index = root.refuse = undefined;
  withContext({ container: root }, () => {
    for (const deferred of all) {
      const { target, slot, ids, needs, instance } = deferred;
      deferred.entry = declare(target, slot, ids, [...needs], { singleton: true });
      if (instance) Object.assign(deferred.entry, { ready: true, value: instance });
    }
  });
  Object.assign(root, { index, refuse });
}

/** Has the first look at the root's entries, or at the declarations of a module, register what waits. */
function registerOnFirstLook(): void {
  const { root, modules } = globalState;
  const { entries } = root;
  const look = (): void => {
    Object.defineProperty(root, "entries", { value: entries, writable: true });
    Reflect.deleteProperty(modules, "get");
    registerWaiting();
  };
  Object.defineProperty(root, "entries", { get: () => (look(), entries) });
  modules.get = (module) => (look(), modules.get(module));
  // No request may go on using what it found in the empty container.
  root.index = undefined;
  invalidate(root);
}

/** Whether code runs in the root container, in no scope, and nothing overrides, observes or refuses its requests. */
function isUndisturbed(): boolean {
  const { container, scope } = currentContext();
  return container === globalState.root && !scope && !container.refuse && !globalState.unplanned;
}

/** `declare` for an inert class whose only option is `singleton`. */
export function deferSingleton(target: Target, slot: number, ids: Ids, ...needs: string[]): void {
  if (!isUndisturbed() || (!waiting.length && globalState.root.entries.size)) {
    declare(target, slot, ids, needs, { singleton: true });
    return;
  }
  if (!waiting.length) registerOnFirstLook();
  const deferred: Deferred = { target, slot, ids, needs, instance: undefined, entry: undefined };
  waiting.push(deferred);
  if (typeof ids === "string") byId.set(ids, byId.has(ids) ? null : deferred);
  else for (const id of ids) byId.set(id, byId.has(id) ? null : deferred);
}

/** Gives a new instance to its entry and its owner, as the general path would have. */
function handOver(deferred: Deferred, value: object): void {
  const container = globalState.root;
  void container.entries;
  own(deferred.entry!, value, { container, forSingleton: true });
  Object.assign(deferred.entry!, { ready: true, value });
}

/**
 * The instance of a singleton that waits, or nothing if the general path must serve the request or report its fault.
 */
function instanceOf(id: string, depth: number): object | undefined {
  const deferred = byId.get(id);
  if (!deferred || deferred.instance) return deferred?.instance;
  // A cycle ends here too.
  if (depth >= MAX_DEPTH) return undefined;
  const { needs } = deferred;
  const args = new Array<object | undefined>(needs.length);
  for (let at = 0; at < needs.length; at++) if (!(args[at] = instanceOf(needs[at], depth + 1))) return undefined;
  if (deferred.entry) return undefined;
  const instance = Reflect.construct(deferred.target, args) as object;
  // To ask whether a member exists is far cheaper than the first read from a new class.
  const isDisposable = Reflect.has(instance, Symbol.asyncDispose) || Reflect.has(instance, Symbol.dispose);
  if (isDisposable || deferred.entry) handOver(deferred, instance);
  return (deferred.instance = instance);
}

/** `get`, in a module that defers its singletons. */
export function getDeferred(id: string): unknown {
  return (isUndisturbed() && instanceOf(id, 0)) || get(id);
}
