// The files at which Next starts to evaluate modules, and the side on which it does.
import type { FileFacts } from "../../model/facts";
import { relativePath } from "../../model/source/paths";
import type { Session } from "../../session";
import { prologueOf } from "../bundlers/bundle";
import { withoutDataFunctions } from "./pages";

/** `client` is the browser, and the server when it renders client components. */
export type Side = "server" | "client";

const APP_FILE =
  /^(src\/)?app\/(.*\/)?(page|layout|route|template|default|loading|(global-)?(error|not-found)|forbidden|unauthorized|sitemap|robots|manifest|((apple-)?icon|(opengraph|twitter)-image)\d*)\.[^/]+$/;
const SERVER_FILE = /^(src\/)?(pages\/api\/|(proxy|middleware|instrumentation)\.[^/]+$)/;
const CLIENT_FILE = /^(src\/)?instrumentation-client\.[^/]+$/;
const PAGES_FILE = /^(src\/)?pages\//;

export interface Root {
  readonly side: Side;
  /** What of the file runs on that side. */
  readonly facts: FileFacts;
}

/** The side that `"use client"` or `"use server"` gives a file. An import from the other side does not evaluate it. */
export function directiveOf(text: string): Side | undefined {
  const directives = prologueOf(text).replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  return /use (client|server)["']/.exec(directives)?.[1] as Side | undefined;
}

/** A page of the Pages Router is a root on both sides. `folder` is that of the app. */
export function rootsAt(session: Session, folder: string, facts: FileFacts, directive: Side | undefined): Root[] {
  const path = relativePath(folder, facts.file);
  const on = (side: Side): Root[] => [{ side, facts }];
  if (facts.test) return [];
  if (directive) return on(directive);
  if (APP_FILE.test(path) || SERVER_FILE.test(path)) return on("server");
  if (CLIENT_FILE.test(path)) return on("client");
  return PAGES_FILE.test(path)
    ? [...on("server"), { side: "client", facts: withoutDataFunctions(session, facts) }]
    : [];
}
