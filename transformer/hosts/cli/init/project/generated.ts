// Which files a tool has written, and would write again over any edit.
import path from "node:path";
import { kindOf, readText } from "../../../../session/files/disk";
import { ancestors, isWithin } from "./folders";
import { isGlob, matcher } from "./globs";

/** The folders that package managers and frameworks fill. */
const TOOL_FOLDERS = new Set(
  `node_modules .yarn .nuxt .output .nitro .svelte-kit .astro .expo .next .react-router .tanstack .vinxi .wrangler
  .angular .vercel .open-next`.split(/\s+/),
);

const LEADING_COMMENTS = /^(?:\s|\{|#[^\n]*|\/\/[^\n]*|\/\*[^]*?\*\/)*/;
const GENERATED_MARK = /@generated\b|\bdo not (edit|modify)\b|\bauto-?generated\b|\bautomatically generated\b/i;

/**
 * Whether a .gitignore in or below `top` names the file or a folder of it. A wildcard such as `*.js` does not count for
 * the file itself, since projects that compile in place add their configuration to Git in spite of it.
 */
function isIgnored(file: string, top: string): boolean {
  const folders = ancestors(path.dirname(file))
    .filter((folder) => isWithin(top, folder))
    .reverse();
  const rules = folders.flatMap((folder) =>
    (readText(path.join(folder, ".gitignore")) ?? "")
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => line && !line.startsWith("#"))
      .map((line) => {
        const pattern = line.replace(/^!/, "").replace(/\/$/, "");
        const anchored = pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`;
        return { folder, line, ignores: !line.startsWith("!"), matches: matcher([anchored], folder) };
      }),
  );
  return [...folders.slice(1), file].some((item) => {
    const rule = rules.findLast(({ folder, matches }) => folder !== item && isWithin(folder, item) && matches(item));
    return rule?.ignores && (item !== file || !isGlob(rule.line) || /\/\*+$/.test(rule.line));
  });
}

/** JavaScript that the compiler has written beside its source, as `tsc -b` does for vite.config.ts. */
export function isCompiledCopy(file: string): boolean {
  const source = file.replace(/\.([cm]?)js$/, ".$1ts");
  return source !== file && kindOf(source) === "file" && kindOf(file.replace(/\.([cm]?)js$/, ".d.$1ts")) === "file";
}

/** `top` is the folder of the package. */
export function isGenerated(file: string, top: string): boolean {
  const parts = path.relative(top, file).split(path.sep);
  if (parts.some((part) => TOOL_FOLDERS.has(part) || part.startsWith(".pnp."))) return true;
  const header = LEADING_COMMENTS.exec(readText(file)?.slice(0, 2000) ?? "")![0];
  return GENERATED_MARK.test(header) || isCompiledCopy(file) || isIgnored(file, top);
}
