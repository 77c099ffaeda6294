import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { request } from "node:http";
import path from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { expect } from "chai";
import { itOnNode } from "../matrix/toolchains.mjs";
import { Project, readFolder, root, scratchFolder } from "../support/project.mjs";

/** The test files of the sample, with the number of tests in each. */
const OWN_TESTS = { "orders.test.js": 5, "routes/orders.test.js": 1 };

describe("samples/orders-api", () => {
  let project;
  const children = [];

  before(() => {
    const sample = path.join(root, "samples/orders-api");
    project = new Project(scratchFolder());
    for (const name of ["package.json", "tsconfig.json", "limits.json"])
      fs.copyFileSync(path.join(sample, name), project.path(name));
    new Project(project.path("src")).write(readFolder(path.join(sample, "src")));
    expect(project.tspc()).to.deep.equal({ status: 0, stdout: "", stderr: "" });
  });

  afterEach(() => children.splice(0).forEach((child) => child.kill("SIGKILL")));

  const seed = (file) => project.node(["dist/seed.js"], { env: { ORDERS_DB: project.path(file) } });

  async function start(file = "orders.db", mode = "production") {
    const env = { ...process.env, PORT: "0", ORDERS_DB: project.path(file), NODE_ENV: mode };
    const child = spawn(process.execPath, [project.path("dist/main.js")], {
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    children.push(child);
    const exited = once(child, "exit");
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const nextLine = async () => (await lines.next()).value;
    return { child, exited, nextLine, url: (await nextLine()).replace("Listening on ", "") };
  }

  for (const major of [20, 22, 24]) {
    itOnNode(major, `passes each of its own test files alone, on Node ${major}`, (node) => {
      const files = Object.keys(readFolder(project.path("dist"))).filter((file) => file.endsWith(".test.js"));
      expect(files).to.have.members(Object.keys(OWN_TESTS));
      for (const file of files) {
        const { status, stdout } = project.node(["--test", "--test-reporter=tap", `dist/${file}`], { node });
        expect(status, stdout).to.equal(0);
        expect(stdout).to.include(`# pass ${OWN_TESTS[file]}\n# fail 0`);
      }
    });
  }

  it("finishes an open request on SIGTERM, exits by itself, and keeps only what it committed", async () => {
    const headers = { "x-customer": "ann", "content-type": "application/json" };
    expect(seed("orders.db")).to.deep.equal({ status: 0, stdout: "Added 2 products\n", stderr: "" });
    const first = await start();
    const body = JSON.stringify({ product: "kettle", quantity: 20 });
    expect((await fetch(`${first.url}/orders`, { method: "POST", headers, body })).status).to.equal(402);

    // The server has begun on this request once it asks for the body.
    const open = request(`${first.url}/orders`, { method: "POST", headers: { ...headers, expect: "100-continue" } });
    await once(open, "continue");
    first.child.kill("SIGTERM");
    expect(await first.nextLine()).to.equal("Finishing open requests");
    const [response] = await once(open.end(JSON.stringify({ product: "tea", quantity: 3 })), "response");
    const order = { id: 1, customer: "ann", product: "tea", quantity: 3, cents: 1350 };
    expect([response.statusCode, await json(response)]).to.deep.equal([201, order]);
    expect(await first.nextLine()).to.equal("Order 1: 3 tea");
    expect([await first.nextLine(), await first.exited]).to.deep.equal(["Stopped", [0, null]]);

    const second = await start();
    expect(await (await fetch(`${second.url}/orders`, { headers })).json()).to.deep.equal([order]);
    const products = await (await fetch(`${second.url}/products`)).json();
    expect(products.map(({ stock }) => stock)).to.deep.equal([30, 97]);
    second.child.kill("SIGINT");
    expect(await second.exited).to.deep.equal([0, null]);
  });

  it("takes the fake payments in development, and seeds only when the script is run", async () => {
    const { url, nextLine } = await start("dev.db", "development");
    expect(await (await fetch(`${url}/products`)).json()).to.deep.equal([]);
    expect(await nextLine()).to.equal("There are no products. Run the seed script.");
    expect(seed("dev.db").stdout).to.equal("Added 2 products\n");
    const headers = { "x-customer": "ann", "content-type": "application/json" };
    const body = JSON.stringify({ product: "kettle", quantity: 20 });
    expect((await fetch(`${url}/orders`, { method: "POST", headers, body })).status).to.equal(201);
    expect(await nextLine()).to.equal("Not charging ann 78000 cents");
  });

  it("imports into the seed script only what it needs", () => {
    const imported = [...project.read("dist/seed.js").matchAll(/^import "\.\/services\/(\w+)/gm)];
    expect(imported.map(([, name]) => name)).to.deep.equal(["database", "log", "settings"]);
  });

  it("does not listen when the database cannot be opened", () => {
    const env = { PORT: "0", ORDERS_DB: project.path("no/such/folder/orders.db") };
    const { status, stdout, stderr } = project.node(["dist/main.js"], { env });
    expect({ status, stdout }).to.deep.equal({ status: 1, stdout: "" });
    expect(stderr).to.include("Could not open the database");
  });
});
