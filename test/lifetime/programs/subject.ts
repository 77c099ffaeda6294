// The real calls of the random test. Each is one site, so its cached lookup and its plan meet every later change.
import { inject, injectable, injectableFactory, injectableValue, injectAsync, injectMultiple } from "typewire";
import type { InjectableOptions } from "typewire";
import { clearInjectables, override } from "typewire/testing";
import type { Override } from "typewire/testing";
import type { Need, Type } from "./reference.js";

/** An instance: its tag, then its dependencies in the order of the parameters. */
export type Made = { tag: number };
interface Leaf {
  tag: number;
}
export interface Value {
  tag: number;
}
interface Branch {
  tag: number;
}
interface Root {
  tag: number;
}

const one = (type: Type): Need => ({ type, kind: "one" });
const optional = (type: Type): Need => ({ type, kind: "optional" });
const list = (type: Type): Need => ({ type, kind: "list" });

interface Recipe {
  type: Type;
  needs: Need[];
  ready?: boolean;
  register(tag: number, options: InjectableOptions<Made>): void;
}

export const recipes: Recipe[] = [
  { type: "Leaf", needs: [], ready: true, register: (tag, options) => injectableValue<Leaf>({ tag }, options) },
  { type: "Value", needs: [], register: (tag, options) => injectableFactory<Value>(() => ({ tag }), options) },
  {
    type: "Leaf",
    needs: [],
    register(tag, options) {
      class PlainLeaf implements Leaf {
        tag = tag;
      }
      injectable(PlainLeaf, options);
    },
  },
  {
    type: "Branch",
    needs: [optional("Leaf")],
    register(tag, options) {
      class WiredBranch implements Branch {
        tag = tag;
        constructor(readonly leaf?: Leaf) {}
      }
      injectable(WiredBranch, options);
    },
  },
  {
    type: "Branch",
    needs: [one("Leaf"), optional("Value")],
    register(tag, options) {
      class FieldBranch implements Branch {
        tag = tag;
        leaf = inject<Leaf>();
        value = inject<Value>({ optional: true });
      }
      injectable(FieldBranch, options);
    },
  },
  {
    type: "Root",
    needs: [one("Branch"), list("Leaf")],
    register: (tag, options) =>
      injectableFactory<Root>((branch: Branch, leaves: Leaf[]) => ({ tag, branch, leaves }), options),
  },
  {
    type: "Root",
    needs: [list("Branch"), one("Value")],
    register: (tag, options) =>
      injectableFactory<Root>((branches: Branch[], value: Value) => ({ tag, branches, value }), options),
  },
];

export const requests: [Need, () => unknown][] = [
  [one("Leaf"), () => inject<Leaf>()],
  [optional("Leaf"), () => inject<Leaf>({ optional: true })],
  [list("Leaf"), () => injectMultiple<Leaf>()],
  [one("Value"), () => inject<Value>()],
  [one("Branch"), () => inject<Branch>()],
  [list("Branch"), () => injectMultiple<Branch>()],
  [one("Root"), () => inject<Root>()],
  [list("Root"), () => injectMultiple<Root>()],
  [one("Root"), () => injectAsync<Root>()],
];

export const overriders: Record<Type, (tag: number) => Override> = {
  Leaf: (tag) => override<Leaf>({ tag }),
  Value: (tag) => override<Value>({ tag }),
  Branch: (tag) => override<Branch>({ tag }),
  Root: (tag) => override<Root>({ tag }),
};

export const clearers: Record<Type, () => unknown> = {
  Leaf: () => clearInjectables<Leaf>(),
  Value: () => clearInjectables<Value>(),
  Branch: () => clearInjectables<Branch>(),
  Root: () => clearInjectables<Root>(),
};
