// The graph as one page that needs no network. The page lays itself out, so that it can do so anew around any node.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import type { Picture } from "./model";
import { STYLE } from "./style";

/** The compiled modules that run in the page. They import only one another, and each has a name of its own. */
const MODULES = ["model", "page/dom", "page/excerpt", "page/drawing", "page/camera", "page/panel", "page/viewer"];

function layoutLibrary(): string {
  const file = path.join(path.dirname(require.resolve("@dagrejs/dagre")), "dagre.min.js");
  const code = readFileSync(file, "utf8").replace(/^\/\/# sourceMappingURL=.*$/m, "");
  // Its string literals hold a raw control character, and the page may be printed on a terminal.
  return `${readFileSync(`${file}.LEGAL.txt`, "utf8")}\n${code.replaceAll("\x01", "\\x01")}`;
}

function viewer(): string {
  const definitions = MODULES.map((name) => {
    const code = readFileSync(path.join(__dirname, `${name}.js`), "utf8");
    return `define("${path.basename(name)}", (exports, require) => {\n${code}});`;
  });
  return `const modules = {};
const define = (name, body) => body((modules[name] = {}), (file) => modules[file.split("/").pop()]);
${definitions.join("\n")}
modules.viewer.start();`;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

export function html(picture: Picture): string {
  // A browser hashes the text after it has unified the line ends.
  const script = `\n${layoutLibrary()}\n${viewer()}\n`.replace(/\r\n?/g, "\n");
  const data = JSON.stringify(picture).replaceAll("<", "\\u003c");
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(STYLE)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>typewire graph</title>
<style>${STYLE}</style>
</head>
<body>
<nav>
  <h1>typewire graph</h1>
  <p id="summary"></p>
  <input id="search" type="search" placeholder="Search names, types, files" aria-label="Search" autocomplete="off">
  <div id="list"></div>
</nav>
<main>
  <header><button id="overview">Overview</button><span id="status" role="status"></span><span id="legend"></span></header>
  <svg id="canvas">
    <defs>
      <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto">
        <path d="M0 0 8 4 0 8z" fill="context-stroke"/>
      </marker>
    </defs>
    <g id="scene"></g>
  </svg>
  <aside id="panel" hidden></aside>
</main>
<script id="picture" type="application/json">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
