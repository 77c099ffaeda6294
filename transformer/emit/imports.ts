// The imports that the compiler adds to a file, and the calls that go with those of a load that may not run.
import { LAST } from "../model/changes/arrangement";
import type { ImportTarget, Slot } from "../model/changes/arrangement";
import { folderOf, relativePath, resolvePath } from "../model/source/paths";
import type { FileOutline } from "../model/changes/rewrites";
import { literal, quote } from "./literals";
import { isCommonJs, specifierOf } from "./target";
import type { EmitSettings, Runtime } from "./target";

export function importCode(outline: FileOutline, settings: EmitSettings, specifier: string, name?: string): string {
  // `import * as` would become a copy of the module behind getters, which costs start-up time.
  if (isCommonJs(outline, settings)) return `${name ? `const ${name} = ` : ""}require(${quote(specifier)});\n`;
  return `import ${name ? `* as ${name} from ` : ""}${quote(specifier)};\n`;
}

function targetSpecifier(outline: FileOutline, settings: EmitSettings, target: ImportTarget): string {
  if ("file" in target) return specifierOf(outline, target.file, settings);
  const { specifier, from } = target;
  if (!/^\.\.?(\/|$)/.test(specifier)) return specifier;
  const path = relativePath(folderOf(outline.file), resolvePath(folderOf(from), specifier), settings.caseSensitive);
  return path.replace(/^(?!\.\.\/)/, "./");
}

export function targetsCode(outline: FileOutline, settings: EmitSettings, targets: readonly ImportTarget[]): string {
  const specifiers = new Set(targets.map((target) => targetSpecifier(outline, settings, target)));
  return [...specifiers].map((specifier) => importCode(outline, settings, specifier)).join("");
}

/** The files of the loads, those that may not run last, each after what must be evaluated ahead of it. */
export function loadedTargets(loaded: ReadonlySet<string>, { order }: EmitSettings): ImportTarget[] {
  const ahead = new Map<Slot, readonly ImportTarget[]>(order?.ahead?.map(({ slot, imports }) => [slot, imports]));
  const deferred = new Set(order?.deferred);
  const files = [...loaded].sort();
  const ordered = [...files.filter((file) => !deferred.has(file)), ...files.filter((file) => deferred.has(file))];
  return [...ordered.flatMap((file) => [...(ahead.get(file) ?? []), { file }]), ...(ahead.get(LAST) ?? [])];
}

/** The calls that follow those imports. */
export function holdsCode({ order }: EmitSettings, runtime: Runtime): string {
  const holds = (order?.held ?? []).map(
    ({ modules, imported }) =>
      `${runtime("hold")}(${literal(modules)}${imported.length ? `, ${literal(imported)}` : ""});\n`,
  );
  return holds.join("") + (order?.releases?.length ? `${runtime("release")}(${literal(order.releases)});\n` : "");
}

/** Does ahead of time the part of a load that the file's own requests depend on. */
export function namespacesCode({ order }: EmitSettings, runtime: Runtime): string {
  const given = order?.namespaces ?? [];
  return [...new Set(given.map(({ namespace }) => namespace))]
    .map((defaultNamespace) => {
      const modules = given.filter(({ namespace }) => namespace === defaultNamespace).map(({ module }) => module);
      return `${runtime("load")}(${literal(modules)}, ${runtime("namespaced")}(${literal({ defaultNamespace })}));\n`;
    })
    .join("");
}
