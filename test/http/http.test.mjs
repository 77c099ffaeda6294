import { expect } from "chai";
import { describeProgram } from "../lifetime/cases.mjs";
import { createProject } from "../support/project.mjs";
import { describeLoad, project } from "./load.mjs";

describe("typewire/http", () => {
  describeLoad(300);
  describeProgram("on Node's servers", "node", project);
  describeProgram("with the frameworks", "frameworks", project);
  describeProgram("when a client hangs up", "hang-ups", project);
  describeProgram("a WebSocket has one scope for its life", "sockets", project);

  it("the graph check counts the request and IncomingMessage as scoped, and no base of that", () => {
    const source = `import type { EventEmitter } from "node:events";
      import type { IncomingMessage } from "node:http";
      import { inject, injectable } from "typewire";
      import { fastifyScope } from "typewire/http";
      interface FrameworkRequest { raw: IncomingMessage }
      export const hook = fastifyScope<FrameworkRequest>();
      @injectable({ scoped: true }) class Fine { constructor(a: FrameworkRequest, b: IncomingMessage) {} }
      @injectable({ singleton: true }) class Captive { constructor(request: IncomingMessage) {} }
      export const uses = () => [inject<Fine>(), inject<Captive>()];
      export const missing = () => inject<EventEmitter>();`;
    const problems = createProject({ "src/main.ts": source }, { plugin: { graph: "error" } }).compile();
    expect(problems.map(({ line, code, text }) => [line, code, text.split("\n")[0]])).to.deep.equal([
      [8, 91004, "Singleton Captive would keep scoped IncomingMessage."],
      [10, 91001, "Nothing provides EventEmitter."],
    ]);
  });

  it("says so when the compiler step did not run", async () => {
    const http = await import("typewire/http");
    for (const [name, marker] of Object.entries(http)) {
      expect(() => marker(() => {}), name).to.throw(`${name}() ran as it was written`);
    }
    expect(Object.keys(http)).to.deep.equal(["expressScope", "fastifyScope", "honoScope", "httpScope"]);
  });
});
