// An ESLint rule. The usual plugins pass over imports of types, which tie two files together for a reader all the same.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

function resolve(importer, specifier) {
  if (!specifier.startsWith(".")) return undefined;
  const stem = path.resolve(path.dirname(importer), specifier);
  return [`${stem}.ts`, path.join(stem, "index.ts")].find((file) => fs.existsSync(file));
}

const known = new Map();

function importsOf(file) {
  const { mtimeMs } = fs.statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, "utf8"));
    known.set(file, { mtimeMs, files: importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? []) });
  }
  return known.get(file).files;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
  }
  return undefined;
}

export const noImportCycle = {
  create: (context) => ({
    "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration[source]"(node) {
      const { filename, cwd } = context;
      const imported = resolve(filename, node.source.value);
      const cycle = imported && chain(imported, filename)?.map((file) => path.relative(cwd, file));
      if (cycle) context.report({ node, message: `This import closes a cycle: ${cycle.join(" -> ")}.` });
    },
  }),
};
