import { injectablePreset } from "typewire";

export const started: string[] = [];

export const service = injectablePreset({ singleton: true });
export const plugin = injectablePreset({
  group: "plugins",
  init: (instance: { name: string }) => started.push(instance.name),
});
