// One app on both of Next's bundlers. Only its layout and its client component import the file that loads.
import { expect } from "chai";
import { once } from "node:events";
import http from "node:http";
import { readFolder } from "../../support/project.mjs";
import { editAddAndDelete } from "./badges.mjs";
import { useBrowser } from "./browser.mjs";
import { eventually, starter } from "./starters.mjs";

const HOST = ["--hostname", "127.0.0.1"];
const OF_THE_SERVER = /of-the-server|disposed \$\{|disposed "|app\/services/;

describe("the starter of Next.js", () => {
  const open = useBrowser();
  let project, registry;

  before(async () => {
    project = starter(["badges", "next"], { copied: true });
    // The dev server asks a registry for the latest version of Next.
    registry = http.createServer((_request, response) => response.writeHead(404).end());
    await once(registry.listen(0, "127.0.0.1"), "listening");
  });
  after(() => registry?.close());

  const ask = async (server) => (await fetch(`${server.url}/api`)).json();

  async function expectApp(server, flag) {
    const first = await ask(server);
    expect([first.hint, first.flag]).to.deep.equal(["sec", flag]);
    const page = await open(server.url);
    await eventually(() => page.text("#client"), "bronze,gold true");
    expect(await page.text("#server")).to.equal("bronze,gold true sec");
    expect(await page.text("#rendered")).to.equal("bronze,gold true");
    await page.click("button:text('Ask')");
    await eventually(() => page.text("#answer"), "sec true");

    // Every layer has run by now, and none has taken another's place.
    const second = await ask(server);
    const html = await (await fetch(server.url)).text();
    expect([first.shelf, second.shelf]).to.deep.equal(["bronze,gold true", "bronze,gold true"]);
    expect(html).to.include(`"server">bronze,gold true sec<`).and.include(`"rendered">bronze,gold true<`);

    const rendered = [...html.matchAll(/class="visit">([^<]+)/g)].map(([, id]) => id);
    const requests = [first.visits, second.visits, rendered, await page.locator(".visit").allInnerTexts()];
    for (const [one, other] of requests) {
      expect(one).to.have.length(36).and.equal(other);
      await eventually(() => server.printed, new RegExp(`disposed ${one}`));
    }
    expect(new Set(requests.flat()).size).to.equal(4);
    expect(page.faults).to.deep.equal([]);
    return page;
  }

  it("passes the strict check", () => {
    expect(project.passes("typewire", "check", "--strict")).to.include("7 injectables: no errors");
  });

  for (const bundler of ["turbopack", "webpack"]) {
    describe(`on ${bundler}`, () => {
      it("builds an app that works in every layer, and gives the browser nothing of the server", async () => {
        project.write({ ".next": null });
        expect(project.passes("next", "build", `--${bundler}`)).to.not.match(/TS9|warning/i);
        const browser = Object.values(readFolder(project.path(".next/static"))).join("\n");
        expect(browser).to.include("bronze").and.not.match(OF_THE_SERVER);
        const server = await project.serve("next", ["start", ...HOST]);
        try {
          await expectApp(server);
          const old = await open(`${server.url}/old`);
          await old.waitForFunction("window.next?.router?.isReady");
          expect([await old.text("#old"), ...old.faults]).to.deep.equal(["sec bronze,gold"]);
        } finally {
          await server.stop();
        }
      });

      it("follows providers in the dev server, and recovers from a wiring error", async () => {
        project.write({ ".next": null });
        const env = { FAKES: "1", npm_config_registry: `http://127.0.0.1:${registry.address().port}/` };
        const server = await project.serve("next", ["dev", `--${bundler}`, ...HOST], env);
        try {
          const page = await expectApp(server, "a-fake-of-the-server");
          const scripts = await page.evaluate("[...document.scripts].flatMap(({ src }) => src || [])");
          const browser = await Promise.all(scripts.map(async (url) => (await fetch(url)).text()));
          expect(browser.join("\n")).to.include("bronze").and.not.include("of-the-server");

          await editAddAndDelete(project, async () => {
            const shown = await Promise.all(["#server", "#rendered", "#client"].map(page.text));
            shown.push((await ask(server)).shelf);
            // Each change reloads the page, and Next tells a page nothing of a change made before it has connected again.
            if (!page.logs.includes("[HMR] connected")) shown.push("not connected");
            return [...new Set(shown.map((text) => text.replace(/ true.*/, "")))].join(" or ");
          });
          await project.with({ "src/services/vault.ts": null }, () =>
            eventually(
              async () => (await fetch(server.url), server.printed),
              /page.tsx\(9,15\): error TS91001: Nothing provides Vault/,
            ),
          );
          await eventually(async () => (await fetch(server.url)).text(), /"server">bronze,gold true sec</);
        } catch (error) {
          error.message += `\n${server.printed.slice(-4000)}`;
          throw error;
        } finally {
          await server.stop();
        }
      });
    });
  }

  it("fails a build for a wiring error", async () => {
    const printed = await project.with({ "src/services/vault.ts": null }, () => project.fails("next", "build"));
    expect(printed).to.include("src/app/page.tsx(9,15): error TS91001: Nothing provides Vault");
  });
});
