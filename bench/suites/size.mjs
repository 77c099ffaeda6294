// The size of a two-service program, bundled for the browser, minified and gzipped.
import assert from "node:assert/strict";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { compile, node } from "../programs/project.mjs";
import { twoServices } from "../programs/services.mjs";
import { spreadOverModules } from "../programs/sources.mjs";

export const rows = [{ id: "size", label: "Two-service program, minified and gzipped", unit: "B" }];

function sizeOf(library) {
  const body = `console.log(${library.get("Greeter", "root")}.clock.uses);`;
  const main = compile(library, "size", spreadOverModules(library, twoServices, body, { minified: true }));
  const outfile = path.join(path.dirname(main), "bundle.js");
  const settings = { entryPoints: [main], outfile, bundle: true, minify: true, format: "esm", platform: "browser" };
  buildSync(settings);
  assert.equal(node([outfile]), "0\n");
  return gzipSync(buildSync({ ...settings, write: false }).outputFiles[0].contents, { level: 9 }).length;
}

export function measure(_ids, { libraries }) {
  const measured = libraries.filter(({ variant }) => !variant);
  return { size: Object.fromEntries(measured.map((library) => [library.id, sizeOf(library)])) };
}
