// The TypeScript file that a compiler reads in place of a component. Each script is at the position that it has in the
// component, so that places and edits need no mapping.
import { quote } from "../../emit/literals";
import { kindOf } from "../files/disk";
import { blank } from "./scripts";
import type { Scripts } from "./scripts";

/** The compiler tries these extensions when it resolves `./App.vue`. */
export function standInPath(file: string, { language }: Scripts): string {
  const path = `${file}.${language === "tsx" || language === "jsx" ? "tsx" : "ts"}`;
  // Svelte's own modules are named so: counter.svelte.ts.
  return kindOf(path) ? path.replace(/\.tsx?$/, ".component$&") : path;
}

/** `T` and `K`, of `T extends Pair<A, B>, const K`. */
function namesIn(generics: string): string[] {
  const innermost = /<[^<>]*>|\([^()]*\)|\{[^{}]*\}|\[[^[\]]*\]/;
  let flat = generics.replace(/=>|"[^"]*"|'[^']*'/g, "");
  while (innermost.test(flat)) flat = flat.replace(innermost, "");
  return flat.split(",").flatMap((parameter) => /^\s*(?:const\s+)?([\p{ID_Continue}$]+)/u.exec(parameter)?.[1] ?? []);
}

export function standInText(file: string, text: string, { module, instance, generics = "", source }: Scripts): string {
  const spans = [module, instance].filter((span) => span !== undefined).sort((a, b) => a.start - b.start);
  let scripts = "";
  for (const { start, end } of spans) scripts += blank(text.slice(scripts.length, start)) + text.slice(start, end);
  const type = file.endsWith(".vue")
    ? `import("vue").DefineComponent<any, any, any>`
    : `import("svelte").Component<any>`;
  // What the framework's compiler would add.
  return [
    scripts + blank(text.slice(scripts.length)),
    ...namesIn(generics).map((name) => `type ${name} = unknown;`),
    ...(source ? [`export * from ${quote(source.replace(/\.tsx?$/, ""))};`] : []),
    ...(/^\s*export\s+default\b/m.test(scripts) ? [] : [`export default {} as unknown as ${type};`]),
  ].join("\n");
}
