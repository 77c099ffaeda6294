import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const main = `
import { createScope, inject, injectable, scopedValue, withScope } from "typewire";
// As in a browser, or a Worker with an old compatibility date.
Object.assign(process, { getBuiltinModule: undefined });
interface User { name: string }
@injectable({ scoped: true }) class Cart {}
const say = (ask: () => unknown) => { try { ask(); } catch (error) { console.log((error as Error).message); } };
await withScope(async () => {
  scopedValue<User>({ name: "ann" });
  await null;
  for (const ask of [() => inject<Cart>(), () => inject<User>(), () => scopedValue<User>({ name: "" })]) say(ask);
});
const scope = createScope();
await scope.run(async () => (await null, say(() => inject<Cart>()), say(() => scope.run(() => inject<Cart>()))));
say(() => inject<Cart>());
`;

describe("a host with no AsyncLocalStorage", () => {
  it("names that as the cause after an await in a scope, and only there", () => {
    const lines = createProject({ "src/main.ts": main }, { type: "module", plugin: { graph: "off" } })
      .run()
      .trim()
      .split("\n");
    expect(lines.pop()).to.equal("Cart is scoped and no scope is open. Use withScope().");
    expect(lines).to.have.length(4);
    for (const line of lines)
      expect(line)
        .to.match(/no AsyncLocalStorage.*nodejs_compat.*scope\.run/)
        .and.not.include("withScope");
  });
});
