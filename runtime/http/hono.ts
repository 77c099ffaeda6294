import { compiled } from "../api/not-transformed";
import { followExchange } from "./node-exchange";
import type { NodeRequest, NodeResponse } from "./node-exchange";
import { prepare, RequestScope } from "./request-scope";

/** What is used of Hono's `Context`. */
interface HonoContext {
  readonly env: unknown;
  readonly req: { readonly raw: Request };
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

/** The same bytes, pulled in `scope`. `over` is called when there are no more. */
function pulledInScope(body: ReadableStream<Uint8Array>, scope: RequestScope, over: () => unknown): ReadableStream {
  const reader = body.getReader();
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          const { done, value } = await scope.run(() => reader.read());
          if (!done) return controller.enqueue(value);
          controller.close();
        } catch (error) {
          controller.error(error);
        }
        over();
      },
      cancel: (reason) => scope.run(() => reader.cancel(reason)).finally(over),
    },
    // Room for one chunk and a look past it: a plain body ends its scope even if no one reads it.
    { highWaterMark: 2 },
  );
}

async function respond(context: HonoContext, next: () => Promise<void>, scope: RequestScope, over: () => unknown) {
  let streams = false;
  try {
    await scope.run(next);
    const { res } = context;
    // Hono drops the body of a response to HEAD unread.
    if (isWhole(res) || !res.body || context.req.raw.method === "HEAD") return;
    context.res = new Response(pulledInScope(res.body, scope, over), res);
    streams = true;
  } finally {
    if (!streams) await over();
  }
}

/**
 * Hono middleware that gives each request a scope, in which Hono's `Context` is injectable, and on Node
 * `IncomingMessage` too.
 *
 * @example
 * app.use(honoScope<Context>());
 */
export function honoScope<_Context extends HonoContext>(): HonoMiddleware;
export function honoScope(type?: unknown): HonoMiddleware {
  const keys = prepare(compiled("honoScope", type));
  return (context, next) => {
    const known = RequestScope.of(context);
    const scope = known ?? new RequestScope(context);
    scope.supply(keys, context);
    if (known) return scope.run(next);

    const { incoming, outgoing } = (context.env ?? {}) as NodeBindings;
    if (typeof incoming?.emit === "function" && typeof outgoing?.emit === "function") {
      followExchange(scope, incoming, outgoing);
      return respond(context, next, scope, () => {});
    }
    const { signal } = context.req.raw;
    signal.addEventListener("abort", scope.end);
    return respond(context, next, scope, () => (signal.removeEventListener("abort", scope.end), scope.end()));
  };
}
