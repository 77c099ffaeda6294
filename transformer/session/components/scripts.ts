// Finds the scripts of a Vue or Svelte component, with the parser that the project has installed.
import { createRequire } from "node:module";
import type { Span } from "../../model/changes/rewrites";

export const COMPONENT_EXTENSIONS = [".vue", ".svelte"];

export const isComponent = (file: string): boolean => COMPONENT_EXTENSIONS.some((end) => file.endsWith(end));

export interface Scripts {
  /** Runs once, when the file is imported. */
  readonly module?: Span;
  /** Runs for each instance: Vue's `<script setup>`, Svelte's plain `<script>`. */
  readonly instance?: Span;
  /** The `lang` of the scripts. */
  readonly language?: string;
  /** The type parameters of the component, as they are written. */
  readonly generics?: string;
  /** The file that `<script src>` names. */
  readonly source?: string;
  /** Why the parser could not find the scripts. */
  readonly fault?: { readonly message: string; readonly position: number };
}

interface VueBlock {
  readonly loc: Record<"start" | "end", { readonly offset: number }>;
  readonly attrs: { readonly lang?: string; readonly generic?: string; readonly src?: string };
}

interface VueParser {
  parse(text: string, options: object): { descriptor?: Partial<Record<"script" | "scriptSetup", VueBlock | null>> };
}

function vueScripts(parser: VueParser, text: string): Scripts {
  const { script, scriptSetup } = parser.parse(text, { sourceMap: false }).descriptor ?? {};
  const spanOf = (block?: VueBlock | null): Span | undefined =>
    block ? { start: block.loc.start.offset, end: block.loc.end.offset } : undefined;
  return {
    module: spanOf(script),
    instance: spanOf(scriptSetup),
    language: (scriptSetup ?? script)?.attrs.lang,
    generics: scriptSetup?.attrs.generic,
    source: script?.attrs.src,
  };
}

interface SvelteBlock {
  readonly start: number;
  readonly content: Span;
}

interface SvelteParser {
  parse(text: string): Partial<Record<"module" | "instance", SvelteBlock | null>>;
}

/** Spaces in place of a text, with its line breaks, so that all positions hold. */
export const blank = (text: string): string => text.replace(/[^\r\n\u2028\u2029]/g, " ");

const EMBEDDED = /<!--[^]*?-->|(<(script|style)(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>)([^]*?)(?=<\/\2\s*>)/g;

function parseSvelte(parser: SvelteParser, text: string): ReturnType<SvelteParser["parse"]> {
  try {
    return parser.parse(text);
  } catch {
    // A style may be meant for a preprocessor, and the compiler of the scripts has the last word on their syntax.
    return parser.parse(text.replace(EMBEDDED, (all, tag, _name, body) => (tag ? tag + blank(body) : all)));
  }
}

function svelteScripts(parser: SvelteParser, text: string): Scripts {
  try {
    const { module, instance } = parseSvelte(parser, text);
    const spanOf = (block?: SvelteBlock | null): Span | undefined =>
      block ? { start: block.content.start, end: block.content.end } : undefined;
    const tag = instance ? text.slice(instance.start, instance.content.start) : "";
    const attribute = (name: string): string | undefined => new RegExp(`\\s${name}=(["'])([^]*?)\\1`).exec(tag)?.[2];
    return {
      module: spanOf(module),
      instance: spanOf(instance),
      language: attribute("lang"),
      generics: attribute("generics"),
    };
  } catch (error) {
    const { message, start } = error as Error & { start?: { character?: number } };
    return { fault: { message: message.split("\n")[0], position: start?.character ?? 0 } };
  }
}

/** Nothing if the framework is not installed: then no tool of the project compiles the file. */
export function scriptsOf(file: string, text: string): Scripts | undefined {
  const require = createRequire(file);
  const vue = file.endsWith(".vue");
  let parser: string;
  try {
    parser = require.resolve(vue ? "vue/compiler-sfc" : "svelte/compiler");
  } catch {
    return undefined;
  }
  return (vue ? vueScripts : svelteScripts)(require(parser), text);
}
