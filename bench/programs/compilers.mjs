// The ways to build one project of injectable files.
import fs from "node:fs";
import path from "node:path";
import { typewire } from "../libraries/typewire.mjs";
import { bench, createProject, link, node, repository, tspc, writeFiles } from "./project.mjs";
import { singletons } from "./services.mjs";
import { spreadOverModules } from "./sources.mjs";

const classic = path.join(repository, "node_modules/typescript");
const native = path.join(bench, "node_modules/typescript-7");
const patched = path.join(bench, "dist/patched/node_modules/typescript");

const tsc = [path.join(classic, "lib/tsc.js")];
const command = [path.join(repository, "dist/transformer/hosts/cli/main.js"), "build"];

/** A copy of TypeScript after `ts-patch install`, which saves `tspc`'s work of patching it at each start. */
function patchedTsc() {
  fs.rmSync(patched, { recursive: true, force: true });
  fs.cpSync(fs.realpathSync(classic), patched, { recursive: true });
  node([path.join(repository, "node_modules/ts-patch/bin/ts-patch.js"), "install", "--dir", patched]);
  return [path.join(patched, "lib/tsc.js")];
}

const withPlugin = { wires: true, watches: true };
const withCommand = { ...withPlugin, command: () => command, silent: true };

/**
 * `wires` tells that typewire takes part. `large` ones also build 10,000 files. `watches` ones are run in watch mode,
 * where `silent` ones do not say when they start a rebuild.
 */
export const compilers = [
  { id: "tsc", label: "stock tsc 5.9", command: () => tsc, large: true, watches: true },
  { id: "tsc-esnext", label: "stock tsc 5.9, decorators not lowered", command: () => tsc, target: "esnext" },
  { id: "tspc-alone", label: "tspc, no plugin", command: () => [tspc] },
  { id: "tspc", label: "tspc with typewire", command: () => [tspc], ...withPlugin, large: true },
  { id: "patched", label: "patched tsc with typewire", command: patchedTsc, wires: true },
  { id: "build-5", label: "`typewire build` on 5.9", ...withCommand },
  { id: "tsc-7", label: "stock tsc 7.1", command: () => [path.join(native, "bin/tsc")], large: true, native },
  { id: "build-7", label: "`typewire build` on 7.1", ...withCommand, large: true, native },
];

/** Each file declares an injectable that has up to two parameters, and makes a request. Discovery finds them all. */
function projectFiles(count) {
  const files = spreadOverModules(
    typewire,
    singletons(count).map((service) => ({ ...service, plugin: true })),
    "",
  );
  for (const { name } of singletons(count)) {
    files[`src/services/${name}.ts`] += `
import { inject } from "typewire";
export function current(): ${name} { return inject<${name}>(); }
`;
  }
  files["src/main.ts"] = `
import { injectMultiple, loadInjectionContainer } from "typewire";
import type { Plugin } from "./base.js";
loadInjectionContainer();
export const instances = injectMultiple<Plugin>();
`;
  return files;
}

/** Writes a project of `count` injectable files for one compiler. Gives its folder, and Node's arguments to build it. */
export function prepare(compiler, count) {
  const files = projectFiles(count);
  const options = {
    ...(compiler.wires && typewire.compilerOptions),
    ...(compiler.target && { target: compiler.target }),
  };
  const folder = createProject(`build-${count}/${compiler.id}`, files, options);
  link(folder, "typescript", compiler.native ?? classic);
  return { ...compiler, folder, args: compiler.command() };
}

/** Each edit takes a source and a serial number, which it writes into the code. */
export const edits = {
  body: (text, serial) => text.replace(/uses \+= \d+/, `uses += ${serial}`),
  // This changes the class's declaration, so the files that import it are checked again.
  member: (text, serial) => text.replace("use():", `added${serial}(): void {}\n  use():`),
};

/** Edits one service. Gives a function that tells whether the output has the edit. */
export function editOneFile(folder, edit, serial) {
  const name = "services/Service500";
  writeFiles(folder, {
    [`src/${name}.ts`]: edit(fs.readFileSync(path.join(folder, `src/${name}.ts`), "utf8"), serial),
  });
  return () => fs.readFileSync(path.join(folder, `dist/${name}.js`), "utf8").includes(String(serial));
}
