// The real compiler and the plugin, joined as ts-patch joins them, with the declarations of packages parsed only once.
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);
const parsed = new Map();

function sharingHost(ts, options, directory) {
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => directory;
  host.getSourceFile = (name, version, ...rest) => {
    if (path.resolve(name).startsWith(directory)) return getSourceFile(name, version, ...rest);
    const key = `${ts.version}|${name}|${version.languageVersion}|${version.impliedNodeFormat}`;
    if (!parsed.has(key)) parsed.set(key, getSourceFile(name, version, ...rest));
    return parsed.get(key);
  };
  return host;
}

function plain(ts, directory, { file, start, code, category, messageText, relatedInformation = [] }) {
  return {
    file: file && path.relative(directory, file.fileName).replaceAll("\\", "/"),
    line: file && file.getLineAndCharacterOfPosition(start).line + 1,
    code,
    severity: ts.DiagnosticCategory[category].toLowerCase(),
    text: ts.flattenDiagnosticMessageText(messageText, "\n"),
    related: relatedInformation.map((item) => plain(ts, directory, item)),
  };
}

/**
 * Compiles the project in `directory` and gives its errors. `stock` leaves the plugin out, and `write` takes the
 * warnings that the plugin prints.
 */
export function compileInProcess(
  directory,
  { tsconfig = "tsconfig.json", stock = false, write, typescript = "typescript" } = {},
) {
  const ts = require(typescript);
  const config = ts.getParsedCommandLineOfConfigFile(path.join(directory, tsconfig), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (diagnostic) => {
      throw new Error(ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n"));
    },
  });
  const { options, fileNames, projectReferences } = config;
  const host = sharingHost(ts, options, directory);
  let program = ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
  const entry = options.plugins?.find((plugin) => plugin.transform === "typewire/transformer");
  const extras = { ts: write ? { ...ts, sys: { ...ts.sys, write } } : ts };
  if (entry && !stock) {
    const plugin = createRequire(path.join(directory, tsconfig))(entry.transform);
    program = plugin(program, host, entry, extras);
  }
  const before = ts.getPreEmitDiagnostics(program);
  const all = ts.sortAndDeduplicateDiagnostics([...config.errors, ...before, ...program.emit().diagnostics]);
  return all.map((diagnostic) => plain(ts, directory, diagnostic));
}
