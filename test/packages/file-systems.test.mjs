// The same bytes from a compiler host that behaves as Windows does, and one registry from two copies of the runtime.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import ts from "typescript";
import plugin from "../../dist/transformer/index.js";
import { readFolder, root } from "../support/project.mjs";
import { APP_OUTPUT, appSources, build, createApp, createKit, installCopy } from "./kit.mjs";

/** A disk that ignores case, on which `folder` is the root of drive C and `directory` the current folder. */
function windowsHost(folder, directory, written) {
  const real = (name) => {
    if (!/^c:/i.test(name)) return name;
    const parts = name.split(/[\\/]/).slice(1).filter(Boolean);
    return parts.reduce((parent, part) => {
      const names = ts.sys.directoryExists(parent) ? fs.readdirSync(parent) : [];
      return path.join(parent, names.find((item) => item.toLowerCase() === part.toLowerCase()) ?? part);
    }, folder);
  };
  const readFile = (name) => ts.sys.readFile(real(name));
  return {
    readFile,
    fileExists: (name) => ts.sys.fileExists(real(name)),
    directoryExists: (name) => ts.sys.directoryExists(real(name)),
    realpath: (name) => `C:\\${path.relative(folder, real(name)).replaceAll("/", "\\")}`,
    getSourceFile: (name, how) =>
      readFile(name) === undefined ? undefined : ts.createSourceFile(name, readFile(name), how),
    writeFile: (name, text) =>
      void (written[path.relative(real(`${directory}/dist`), real(name)).toLowerCase()] = text),
    getCurrentDirectory: () => directory,
    getDefaultLibFileName: (options) => ts.getDefaultLibFilePath(options),
    getCanonicalFileName: (name) => name.toLowerCase(),
    useCaseSensitiveFileNames: () => false,
    getNewLine: () => "\n",
  };
}

/** The output of a project, built from a drive letter and a folder name in another case than they have on disk. */
function buildOnWindows(project) {
  const directory = `c:\\${path.basename(project.directory).toUpperCase()}`;
  const written = {};
  const host = windowsHost(path.dirname(project.directory), directory, written);
  const { compilerOptions } = JSON.parse(project.read("tsconfig.json"));
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, directory, `${directory}\\tsconfig.json`);
  const rootNames = Object.keys(readFolder(project.path("src"))).map((name) => `${directory}\\src\\${name}`);
  const created = ts.createProgram({
    rootNames,
    options: { ...options, forceConsistentCasingInFileNames: false },
    host,
  });
  const program = plugin(created, host, compilerOptions.plugins[0], { ts });
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).to.equal("");
  program.emit();
  return written;
}

/** The case of an output file's name is the compiler's business. */
function outputOf(project) {
  const files = Object.entries(readFolder(project.path("dist")));
  return Object.fromEntries(files.map(([name, text]) => [name.toLowerCase(), text]));
}

describe("other disks", () => {
  let kit;

  before(() => {
    kit = build(createKit());
  });

  it("a library is the same when built on Windows, manifest and all", () => {
    expect(buildOnWindows(createKit())).to.deep.equal(outputOf(kit));
  });

  it("an app is the same there, though its imports spell files in another case", () => {
    const files = (spell) => ({
      ...appSources,
      "src/first.ts": `
        import { typeKey } from "typewire";
        import type { Mailer } from "./${spell("Mail/SmtpMailer")}.js";
        export const key = typeKey<Mailer>();`,
      "src/Mail/SmtpMailer.ts": "export interface Mailer { send(): void }",
      "src/byhand.d.ts": "export interface Settings { port: number }",
      "src/third.ts": `import { typeKey } from "typewire"; typeKey<import("./byhand.js").Settings>();`,
      "src/Aardvark.ts": `import type {} from "./first.js";`,
    });
    const exact = build(installCopy(createApp(files(String)), kit));
    expect(exact.read("dist/first.js")).to.include("app/Mail/SmtpMailer#Mailer");
    const sloppy = installCopy(createApp(files((name) => name.toLowerCase())), kit);
    const barrel = "node_modules/@acme/kit/dist/index.d.ts";
    sloppy.write({ [barrel]: sloppy.read(barrel).replace("./clock.js", "./CLOCK.js") });
    expect(buildOnWindows(sloppy)).to.deep.equal(outputOf(exact));
  });

  it("a library with its own copy of typewire shares the app's registry", () => {
    const app = installCopy(createApp(), kit);
    const copy = app.path("node_modules/@acme/kit/node_modules/typewire");
    for (const item of ["package.json", "dist/cjs"]) {
      fs.cpSync(path.join(root, item), path.join(copy, item), { recursive: true });
    }
    const count = `process.on("exit", () => console.log(Object.keys(require.cache).filter((name) => name.endsWith("core.js")).length));`;
    expect(app.write({ "count.js": count }).run("dist/main.js", { flags: ["-r", "./count.js"] })).to.equal(
      `${APP_OUTPUT}2\n`,
    );
  });
});
