// Chromium for the tests of one `describe`.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { matrixPackage } from "../../matrix/toolchains.mjs";

function launch() {
  const { chromium } = createRequire(import.meta.url)(matrixPackage("playwright-core"));
  const folders = process.env.PATH.split(path.delimiter);
  const executablePath = folders.map((folder) => path.join(folder, "chromium")).find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error("These tests need `chromium` on the PATH.");
  return chromium.launch({ executablePath });
}

/**
 * Gives a function that opens a page. The page's `faults` are the errors that it has thrown, and its `logs` what it has
 * printed since it was last loaded.
 */
export function useBrowser() {
  let browser;
  before(async () => (browser = await launch()));
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  after(() => browser?.close());
  return async (url) => {
    const page = await browser.newPage();
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.message));
    page.logs = [];
    page.on("console", (message) => page.logs.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() && (page.logs = []));
    page.text = (selector) => page.locator(selector).first().innerText({ timeout: 2000 });
    await page.goto(url, { timeout: 240_000 });
    return page;
  };
}
