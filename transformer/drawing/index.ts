// Draws a project's graph: what is injected where, with lifetimes, files and errors.
import type { BindingGraph } from "../graph";
import type { Problem } from "../model/problems";
import { dot } from "./dot";
import { narrow } from "./focus";
import { html } from "./html";
import { mermaid } from "./mermaid";
import type { Picture } from "./model";
import { pictureOf } from "./picture";
import { tree } from "./tree";

export { UnknownFocusError } from "./focus";

export const GRAPH_FORMATS = ["tree", "mermaid", "dot", "json", "html"] as const;

export interface RenderOptions {
  readonly format: (typeof GRAPH_FORMATS)[number];
  /** The name of an injectable, a type, a caller or a qualifier. Only what it needs and what needs it is drawn. */
  readonly focus?: string;
  /** Whether the tree may use terminal colours. */
  readonly colour: boolean;
}

function json(picture: Picture): string {
  return `${JSON.stringify({ version: 1, ...picture }, undefined, 2)}\n`;
}

/**
 * The graph as text that ends in a newline. `problems` are marked where they lie.
 * Throws `UnknownFocusError` if `focus` names nothing.
 */
export function renderGraph(graph: BindingGraph, problems: readonly Problem[], options: RenderOptions): string {
  const whole = pictureOf(graph, problems);
  const picture = options.focus === undefined ? whole : narrow(whole, options.focus);
  return { tree, mermaid, dot, json, html }[options.format](picture, options.colour);
}
