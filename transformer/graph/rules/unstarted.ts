// A module that is evaluated with no `await` before it comes before the end of any `startContainer()`.
import type { FileFacts } from "../../model/facts";
import { triggersOf } from "../reachability/certainty";
import type { Trigger } from "../../model/calls/triggers";
import type { ProgramSet } from "../programs/sets";
import type { Dependency } from "../resolution/dependencies";
import type { BindingGraph } from "../binding-graph";
import { components, leadingTo } from "../../model/collections/traversal";

export interface Unstarted extends Pick<Trigger, "file" | "at"> {
  readonly programs: ProgramSet;
}

/** For a request, a statement that makes it before its program has awaited anything. */
export function beforeAnyAwait(graph: BindingGraph): (dependency: Dependency) => Unstarted | undefined {
  const { facts, programs, hints } = graph;
  let waiting: ReadonlySet<FileFacts> | undefined;
  const waits = (file: FileFacts): boolean => {
    if (!waiting) {
      const { importsOf } = graph.modules;
      // A file whose code is not known may await, and a package's manifest does not say whether its modules do.
      const awaits = ({ file, flow, starts }: FileFacts): boolean =>
        graph.own.has(file) ? !flow || Boolean(flow.awaits) : Boolean(starts);
      waiting = leadingTo(components(facts.files, importsOf), importsOf, awaits);
    }
    return waiting.has(file);
  };
  return (dependency) => {
    if (hints.ofSite(dependency.site).caught) return undefined;
    const trigger = triggersOf(graph, dependency).find(({ file, certain }) => certain && !file.test && !waits(file));
    return trigger && { ...trigger, programs: programs.of(trigger.file).certain & programs.closed };
  };
}
