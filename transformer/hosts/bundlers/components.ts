// Fits a file's edits to a Vue or Svelte component, where code stands only in a script, and one of those runs many times.
import type { Edit } from "../../model/changes/edits";
import { folderOf } from "../../model/source/paths";
import type { Component } from "../../session/components";
import { installedVersion } from "../../session/toolchain";

/** The import of the runtime, or the constants of plain requests. */
const SHARED = /^(import [^\n]* from "[^"]+\/v1";\n|const [\w$]+ = \/\* @__PURE__ \*\/ )/;
/** It names a class of the script that it stands in. */
const GETTER = /^function .*\n/gm;

function moduleScript(file: string, { scripts: { language } }: Component, code: string): string {
  const svelte = file.endsWith(".svelte") ? installedVersion("svelte", folderOf(file)) : undefined;
  const context = svelte ? (Number.parseInt(svelte) < 5 ? ` context="module"` : " module") : "";
  return `\n<script${context}${language ? ` lang="${language}"` : ""}>\n${code}</script>\n`;
}

function withCode(edit: Edit, change: (code: string) => string): Edit {
  if (!("code" in edit)) return edit;
  return { ...edit, code: edit.code.map((piece) => (typeof piece === "string" ? change(piece) : piece)) };
}

/** In a string, as in a qualifier from another file, this would end the script. */
const escaped = (edit: Edit): Edit => withCode(edit, (code) => code.replace(/<(?=\/script)/gi, "<\\"));

/** Under Svelte's plugin for Vite an earlier plugin's source map is applied twice, which only lines that stay survive. */
function onOneLine(edit: Edit): Edit {
  const ended: Edit = edit.kind === "after" ? { ...edit, code: [";", ...edit.code] } : edit;
  return withCode(ended, (code) => code.replace(/\n\s*/g, " "));
}

/** The runtime and the sites move to the module script, so that all instances share them. */
function withSharedSites(file: string, component: Component, edits: readonly Edit[]): Edit[] {
  let shared = "";
  const inPlace = edits.map(escaped).flatMap((edit): Edit[] => {
    // The markup may use an import too, and what is left of a removed one is an export, which Vue refuses.
    if (edit.kind === "remove" && edit.what === "import") return [];
    if (edit.kind !== "before" || !SHARED.test(String(edit.code[0]))) return [edit];
    const code = edit.code.join("");
    shared += code.replace(GETTER, "");
    return [{ ...edit, code: code.match(GETTER) ?? [] }];
  });
  if (!shared) return inPlace;
  const { module } = component.scripts;
  // At the end of the file a new script leaves the lines of the others as they are.
  const start = module?.start ?? component.text.length;
  const code = module ? shared : moduleScript(file, component, shared);
  return [{ kind: "before", at: { start, end: start }, code: [code] }, ...inPlace];
}

export function componentEdits(file: string, component: Component, edits: readonly Edit[]): Edit[] {
  const fitted = withSharedSites(file, component, edits);
  return file.endsWith(".svelte") ? fitted.map(onOneLine) : fitted;
}
