import type { FileFacts, LoadFact } from "../model/facts";
import { append } from "./maps";
import type { Program } from "./programs";

/**
 * The default namespace that a program's loads give to each file, by path; `null` where only the run knows it.
 * The first load of a file decides.
 */
export function defaultNamespaces(program: Program): Map<string, string | null | undefined> {
  const namespaces = new Map<string, string | null | undefined>();
  const loads = [...program.possible].flatMap((caller) => caller.loads.map((load) => ({ caller, load })));
  if (loads.every(({ load }) => load.defaultNamespace === undefined)) return namespaces;

  const byFile = new Map<string, { caller: FileFacts; load: LoadFact }[]>();
  for (const item of loads) for (const file of item.load.files) append(byFile, file, item);
  for (const [file, all] of byFile) {
    const [first] = all;
    const { defaultNamespace } = first.load;
    const agreed = all.every(({ load }) => load.defaultNamespace === defaultNamespace);
    const inOrder = all.every(({ caller }) => caller === first.caller);
    const happens = defaultNamespace === undefined || all.some(({ caller }) => program.certain.has(caller));
    namespaces.set(file, (agreed || inOrder) && happens ? defaultNamespace : null);
  }
  return namespaces;
}
