// The page of `typewire graph --format html`, in real Chromium.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { AWKWARD, awkwardProject } from "../../graph/awkward.mjs";
import { render } from "../../graph/notation.mjs";
import { scratchFolder } from "../../support/project.mjs";

function launch() {
  const folders = process.env.PATH.split(path.delimiter);
  const executablePath = folders.map((folder) => path.join(folder, "chromium")).find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error("These tests need `chromium` on the PATH.");
  return chromium.launch({ executablePath });
}

const shop = `main: load; ask Signup; ask Report
  | signup: Signup(Mailer, Db, lazy Audit); Audit(Signup, lazy Audit?) scoped when
  | db: Sql:Db(Config) singleton; Config value
  | report: Report(Printer); Printer`;

describe("the graph's page", () => {
  let browser, page, complaints;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  async function open(graph, options) {
    const file = path.join(scratchFolder(), "graph.html");
    fs.writeFileSync(file, render(graph, "html", options));
    const url = pathToFileURL(file).href;
    page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
    await page.goto(url);
  }

  afterEach(async () => {
    await page.close();
    expect(complaints, "errors, logs and requests").to.deep.equal([]);
  });

  const drawn = (selector = "") => page.locator(`.node${selector} .name`).allTextContents();
  const listed = () =>
    page.locator("#list .item:visible").evaluateAll((items) => items.map((item) => item.firstChild.data));
  const node = (name) => page.locator(".node", { has: page.getByText(name, { exact: true }) });
  const boxes = () =>
    page.locator(".node rect").evaluateAll((all) => all.map((item) => item.getBoundingClientRect().toJSON()));

  it("lays out every node in view, apart, and left of what it needs", async () => {
    await open(shop);
    const names = await drawn();
    expect(names).to.have.members(["main.ts", "Signup", "Report", "Sql", "Config", "Printer", "Audit", "Mailer"]);
    const all = await boxes();
    const canvas = await page.locator("#canvas").boundingBox();
    for (const a of all) {
      expect([a.left, a.right].every((x) => x >= canvas.x && x <= canvas.x + canvas.width)).to.equal(true);
      expect(
        all.filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
      ).to.deep.equal([a]);
    }
    expect(all[names.indexOf("Sql")].right).to.be.below(all[names.indexOf("Config")].left);
  });

  it("marks errors, and lists their nodes first", async () => {
    await open(shop);
    expect(await drawn(".faulty")).to.deep.equal(["Signup"]);
    expect(await page.locator(".edge.faulty").count()).to.equal(1);
    expect((await listed())[0]).to.equal("Signup");
    expect(await page.locator("#panel").textContent()).to.include(
      "src/signup.ts:1 - error TS91001: Nothing provides Mailer.",
    );
  });

  it("focuses on a click, follows a link, and goes back", async () => {
    await open(shop);
    await node("Report").click();
    expect(await drawn()).to.have.members(["main.ts", "Report", "Printer"]);
    expect(await page.locator("#panel h3").allTextContents()).to.deep.equal(["Needs (1)", "Needed by (1)"]);
    await page.locator("#panel").getByRole("button", { name: "Printer" }).click();
    expect(await drawn(".focused")).to.deep.equal(["Printer"]);
    await page.getByRole("button", { name: "Overview" }).click();
    expect(await drawn()).to.have.length(8);
  });

  it("searches names, types, lifetimes and files", async () => {
    await open(shop);
    for (const [query, found] of [
      ["db singleton", ["Sql"]],
      ["REPORT.ts", ["Printer", "Report"]],
      ["zzz", []],
    ]) {
      await page.getByLabel("Search").fill(query);
      expect(await listed()).to.deep.equal(found);
      expect(await drawn(":not(.unmatched)")).to.have.members(found);
    }
  });

  it("pans without focusing, and zooms", async () => {
    await open(shop);
    const place = () => node("Report").boundingBox();
    const before = await place();
    await page.mouse.move(before.x + 20, before.y + 20);
    await page.mouse.down();
    await page.mouse.move(before.x + 70, before.y + 20, { steps: 3 });
    await page.mouse.up();
    expect((await place()).x).to.be.closeTo(before.x + 50, 3);
    expect(await drawn(".focused")).to.deep.equal([]);
    await page.locator("#canvas").dispatchEvent("wheel", { deltaY: -300 });
    expect((await place()).width).to.be.above(before.width * 1.5);
  });

  it("opens on a focus, and on an empty project", async () => {
    await open(shop, { focus: "Printer" });
    expect([await drawn(".focused"), (await drawn()).length]).to.deep.equal([["Printer"], 3]);
    await page.close();
    await open("");
    expect(await page.locator("#summary").textContent()).to.equal("0 injectables, 0 problems");
  });

  it("shows names that look like markup as text", async () => {
    await open(awkwardProject());
    expect(await listed()).to.have.members(["main.ts", ...AWKWARD]);
    await page.getByLabel("Search").fill("<img");
    await page.keyboard.press("Enter");
    expect(await page.locator("#panel h2").textContent()).to.equal(AWKWARD[1]);
    expect([await page.locator("img").count(), await page.title()]).to.deep.equal([0, "typewire graph"]);
  });

  it("opens 1,000 nodes at their error, and reaches any by search, at a size that can be read", async () => {
    const needs = (at) => [1, 2, 3].map((step) => `S${(104729 * step + at * at * 31 + step * 7919) % at}`);
    const service = (at) => `S${at}(${at ? [...needs(at), "Log", ...(at === 500 ? ["Gone"] : [])] : ""})`;
    await open(`load; Log singleton; ${Array.from({ length: 1000 }, (_, at) => service(at)).join("; ")}`);
    expect(await page.locator("#list .item").count()).to.equal(1002);
    expect(await drawn(".faulty")).to.deep.equal(["S500"]);
    for (const name of ["S77", "Log"]) {
      await page.getByLabel("Search").fill(name);
      await page.keyboard.press("Enter");
      expect(await drawn(".focused")).to.deep.equal([name]);
      const { x, y, height } = await page.locator(".node.focused").boundingBox();
      expect(height).to.be.above(30);
      expect(x).to.be.within(250, 1400);
      expect(y).to.be.within(0, 800);
    }
    expect(await page.locator("#panel h3").allTextContents()).to.deep.equal(["Needs (0)", "Needed by (999)"]);
  });
});
