// `typewire graph`: what is injected where. None of the user's code runs.
import { renderGraph, UnknownFocusError } from "../../drawing";
import type { RenderOptions } from "../../drawing";
import { openSession, SetUpError } from "../../session";
import type { Terminal } from "./terminal";

export interface GraphOptions extends Pick<RenderOptions, "format"> {
  readonly project?: string;
}

export function graph(focus: string | undefined, { project, format }: GraphOptions, terminal: Terminal): void {
  const session = openSession({ tsconfig: project });
  try {
    terminal.write(renderGraph(session.wiring.graph, session.problems, { format, focus, colour: terminal.colour }));
  } catch (error) {
    throw error instanceof UnknownFocusError ? new SetUpError(error.message) : error;
  }
}
