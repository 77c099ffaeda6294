import { compiled } from "../api/not-transformed";
import { cutOff, followExchange, judgeStatus } from "./node-exchange";
import type { NodeRequest, NodeResponse } from "./node-types";
import { RequestScope } from "./request-scope";
import { prepare } from "./setup";
import type { RequestScopeOptions, Setup } from "./setup";
import { followUpgrade } from "./web-sockets";

/** What is used of Hono's `Context`. */
interface HonoContext {
  readonly env: unknown;
  readonly req: { readonly raw: Request; readonly routePath?: string };
  readonly error?: unknown;
  res: Response;
}

type HonoMiddleware = (context: HonoContext, next: () => Promise<void>) => Promise<void>;

/** What @hono/node-server passes as `env`. */
interface NodeBindings {
  readonly incoming?: NodeRequest;
  readonly outgoing?: NodeResponse;
}

/**
 * Whether the body is known to be whole already. @hono/node-server keeps such a body under a symbol and sends it with
 * its length, unless something reads `body`. Should it stop doing so, every body is treated as a stream.
 */
function isWhole(response: Response): boolean {
  const key = Object.getOwnPropertySymbols(response).find((symbol) => symbol.description === "cache");
  const body = key && (response as unknown as Record<symbol, unknown[] | undefined>)[key]?.[1];
  return typeof body === "string" || body === null || body instanceof Uint8Array;
}

/** Called when the exchange is over, or with `true` when it is cut off. */
type Over = (isCutOff: boolean) => unknown;

/** The same bytes, pulled in `scope`. `over` is called when there are no more. */
function pulledInScope(body: ReadableStream<Uint8Array>, scope: RequestScope, over: Over): ReadableStream {
  const reader = body.getReader();
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          const { done, value } = await scope.run(() => reader.read());
          if (!done) return controller.enqueue(value);
          controller.close();
        } catch (error) {
          scope.fail(error);
          controller.error(error);
        }
        over(false);
      },
      cancel(reason) {
        scope.fail(cutOff());
        return scope.run(() => reader.cancel(reason)).finally(() => over(true));
      },
    },
    // Room for one chunk and a look past it: a plain body ends its scope even if no one reads it.
    { highWaterMark: 2 },
  );
}

/** A scope, with the context whose handlers are running in it. */
type HonoScope = RequestScope & { running?: HonoContext };

async function respond(context: HonoContext, next: () => Promise<void>, scope: HonoScope, over: Over) {
  const release = scope.hold();
  let streams = false;
  scope.running = context;
  try {
    await scope.run(next);
    const { res } = context;
    if (context.error) scope.fail(context.error);
    judgeStatus(scope, res.status);
    // With an error, an earlier middleware such as `timeout` may have answered already, without waiting for the
    // handler. Hono drops the body of a response to HEAD unread.
    if (context.error || scope.isOver || context.req.raw.method === "HEAD") return;
    if (isWhole(res) || res.bodyUsed || !res.body || res.body.locked) return;
    context.res = new Response(pulledInScope(res.body, scope, over), res);
    streams = true;
  } catch (error) {
    scope.fail(error);
    throw error;
  } finally {
    scope.running = undefined;
    release();
    if (!streams) await over(false);
  }
}

/** `app.mount` hands the mounted app a copy of the request, less the start of its path. */
function isMounted(inner: HonoContext, outer: HonoContext): boolean {
  if (inner.req.raw.method !== outer.req.raw.method || !outer.req.routePath?.endsWith("*")) return false;
  const [part, whole] = [new URL(inner.req.raw.url), new URL(outer.req.raw.url)];
  const isRest = part.pathname === "/" || whole.pathname.endsWith(part.pathname);
  return isRest && part.origin === whole.origin && part.search === whole.search;
}

/** The scope that an earlier middleware gave this request, in this app or in one around it. */
function knownScope(context: HonoContext, incoming: NodeRequest | undefined): RequestScope | undefined {
  const known = RequestScope.of(incoming ?? context);
  if (known) return known;
  const current: HonoScope | undefined = RequestScope.current();
  const outer = current?.running;
  return outer && isMounted(context, outer) ? current : undefined;
}

async function resume(context: HonoContext, next: () => Promise<void>, scope: HonoScope, { keys }: Setup) {
  const outer = scope.running;
  scope.supply(keys, context);
  if (outer === context) return scope.run(next);
  try {
    await respond(context, next, scope, () => {});
  } finally {
    if (outer) {
      scope.running = outer;
      scope.supply(keys, outer);
    }
  }
}

/** Off Node, the request's signal is all that tells of the connection. */
function followSignal(scope: RequestScope, { signal, headers }: Request): Over {
  const abort = (): unknown => over(true);
  const over: Over = (isCutOff) => (signal.removeEventListener("abort", abort), scope.overNow(isCutOff));
  signal.addEventListener("abort", abort);
  if (signal.aborted) queueMicrotask(abort);
  // The host tells nothing of a WebSocket's end, so its scope has the grace time.
  if (headers.get("upgrade")?.toLowerCase() === "websocket") scope.hold();
  return over;
}

/**
 * Hono middleware that gives each request a scope, in which Hono's `Context` is injectable, and on Node
 * `IncomingMessage` too.
 *
 * @example
 * app.use(honoScope<Context>());
 */
export function honoScope<_Context extends HonoContext>(options?: RequestScopeOptions): HonoMiddleware;
export function honoScope(type?: unknown, options?: RequestScopeOptions): HonoMiddleware {
  const setup = prepare(compiled("honoScope", type), options);
  return (context, next) => {
    const bindings = (context.env ?? {}) as NodeBindings;
    const incoming = typeof bindings.incoming?.emit === "function" ? bindings.incoming : undefined;
    const known = knownScope(context, incoming);
    if (known) return resume(context, next, known, setup);

    const scope = new RequestScope(incoming ?? context, setup);
    scope.supply(setup.keys, context);
    if (!incoming) return respond(context, next, scope, followSignal(scope, context.req.raw));
    if (bindings.outgoing) followExchange(scope, incoming, bindings.outgoing, true);
    else followUpgrade(scope, incoming);
    return respond(context, next, scope, () => {});
  };
}
