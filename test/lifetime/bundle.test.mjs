import { createContext, runInContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { createProject } from "../support/project.mjs";

const twoServices = `
import { inject, injectable, loadInjectionContainer } from "typewire";
interface Clock { now(): number }
@injectable({ singleton: true })
class FixedClock implements Clock { now() { return 7; } }
@injectable
class Greeter {
  constructor(private clock: Clock) {}
  greet() { return "It is " + this.clock.now(); }
}
loadInjectionContainer();
console.log(inject<Greeter>().greet());
`;

const catching = `
import { inject, InjectionError } from "typewire";
interface Missing { name: string }
try { inject<Missing>(); } catch (error) { console.log(error instanceof InjectionError && error.name + " " + error.path); }
`;

const scopes = `
import * as typewire from "typewire";
import * as http from "typewire/http";
import * as testing from "typewire/testing";
import { inject, injectable, injectableFactory, injectAsync, InjectionError, withScope } from "typewire";
Object.assign(globalThis, { all: [typewire, http, testing] });

let carts = 0;
@injectable({ scoped: true, dispose: (cart: Cart) => console.log("disposed " + cart.serial) })
class Cart { serial = ++carts; }
interface Order { cart: Cart }
injectableFactory<Order>(async (cart: Cart) => ({ cart }));

const serial = () => { try { return inject<Cart>().serial; } catch (error) { return (error as InjectionError).code; } };
const visit = () => withScope(async () => {
  const before = serial();
  const order = await injectAsync<Order>();
  return [before, order.cart.serial, serial()].join();
});
Object.assign(globalThis, { done: Promise.all([visit(), visit()]).then((visits) => console.log(visits.join(" "))) });
`;

describe("browser bundles", () => {
  let project;
  before(() => {
    const files = { "src/small/two-services.ts": twoServices, "src/catching.ts": catching, "src/scopes.ts": scopes };
    project = createProject(files, { type: "module", plugin: { graph: "off" } });
    expect(project.compile()).to.deep.equal([]);
  });

  /** For the browser, esbuild refuses any import of a Node built-in. */
  function bundle(name, minify = true) {
    const entryPoints = [project.path(`dist/${name}.js`)];
    const result = buildSync({ entryPoints, bundle: true, minify, platform: "browser", format: "esm", write: false });
    expect(result.warnings).to.deep.equal([]);
    return result.outputFiles[0].text;
  }

  /** Runs bundles in one realm that has nothing of Node and no `eval`, and gives what they print. */
  async function run(...bundles) {
    const lines = [];
    const realm = createContext(
      { console: { log: (line) => lines.push(line) } },
      { codeGeneration: { strings: false } },
    );
    for (const code of bundles) runInContext(`(() => { "use strict"; ${code} })()`, realm);
    await realm.done;
    return lines;
  }

  it("a two-service program is at most 4 kB, minified and gzipped", async () => {
    const code = bundle("small/two-services");
    expect(await run(code)).to.deep.equal(["It is 7"]);
    expect(gzipSync(code, { level: 9 }).length).to.be.at.most(4000);
  });

  it("it carries none of the optional features", () => {
    const [small, full] = [bundle("small/two-services", false), bundle("scopes", false)];
    const traces = {
      storage: "AsyncLocalStorage",
      async: "allSettled",
      disposal: "AggregateError",
      scopes: "function planScoped",
      values: "function supply",
      containers: "function childMatches",
      resolvers: "function addResolver",
      observe: "performance.now",
      when: "deciding",
      scoped: "both singleton and scoped",
      namespaces: "applyDefaultNamespace",
      testing: "function pushLayer",
      markers: "not-transformed",
    };
    for (const [feature, trace] of Object.entries(traces)) {
      expect(full.includes(trace), `${feature} in the full bundle`).to.equal(true);
      expect(small.includes(trace), `${feature} in the small bundle`).to.equal(false);
    }
    expect(small).not.to.include("new Proxy");
  });

  it("instanceof InjectionError survives tree shaking, also beside another copy of the runtime", async () => {
    expect(await run(bundle("catching"))).to.deep.equal(["InjectionError Missing"]);
    expect(await run(bundle("small/two-services"), bundle("catching"))).to.deep.equal([
      "It is 7",
      "InjectionError Missing",
    ]);
  });

  it("with no AsyncLocalStorage a scope covers synchronous code and its async builds, and later use is no-scope", async () => {
    expect(await run(bundle("scopes"))).to.deep.equal(["disposed 1", "disposed 2", "1,1,no-scope 2,2,no-scope"]);
  });
});
