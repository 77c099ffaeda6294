// The errors for types of compiled packages whose ids cannot be known.
import type { Compiler } from "../../compiler/compiler";
import type { Untraced } from "../../ids/modules";
import type { Found } from "../../manifest/find";
import { FORMAT, MANIFEST_NAME } from "../../manifest/format";
import type { FileSummary } from "../../model/summary";
import { relativePath } from "../../model/source/paths";
import { codes } from "../../model/problems";
import type { Location, Problem } from "../../model/problems";
import type { Span } from "../../model/changes/rewrites";
import type { ProgramContext } from "../context";
import type { UnreadableImport } from "./libraries";

interface Cause {
  readonly code: Problem["code"];
  readonly lines: readonly string[];
}

function causeOf({ directory, caseSensitive }: Compiler, found: Found, type?: Untraced): Cause {
  const { name } = found.home;
  const shown = (path: string): string => relativePath(directory, path, caseSensitive);
  const manifest = shown(`${found.folder}/${MANIFEST_NAME}`);
  switch (found.state) {
    case "missing":
      return {
        code: codes.manifestMissing,
        lines: [
          `${name} uses typewire, but has no ${MANIFEST_NAME} beside its declarations or its entry points.`,
          `Build ${name} with typewire, and check that "files" in its package.json ships ${MANIFEST_NAME}.`,
        ],
      };
    case "damaged":
      return {
        code: codes.manifestDamaged,
        lines: [`${manifest} is damaged: ${found.reason}.`, `Install ${name} again, or build it again.`],
      };
    case "newer":
      return {
        code: codes.manifestNewer,
        lines: [
          `${manifest} is in format ${found.format}, and this version of typewire reads format ${FORMAT}.`,
          "Update typewire.",
        ],
      };
    case "read": {
      const { file, candidates } = type!;
      const lines = candidates.length
        ? [
            `In ${shown(file)} it could be ${candidates.slice(0, 5).join(" or ")}.`,
            `In ${name}, rename one of them, or export it from an entry point that is named like its source file.`,
          ]
        : [
            `${shown(file)} declares it, but no type in ${manifest} matches.`,
            `Build ${name} again. If its declarations are bundled, export the type, or leave its package out of the bundle.`,
          ];
      return { code: codes.originUnknown, lines };
    }
  }
}

function locate(file: string, text: string, { start, end }: Span): Location {
  return { file, start, end, line: text.slice(0, start).split("\n").length };
}

/** Each part of an analysis that can hold ids, with its place. Facts come first, since their places are narrower. */
function holders({ facts, rewrites, outline }: FileSummary): { data: unknown; at: Span }[] {
  const needs = facts.injectables.flatMap((injectable) => injectable.needs.flatMap((need) => need ?? []));
  return [
    ...[...needs, ...facts.requests].map(({ shape, at }) => ({ data: shape, at })),
    ...[...facts.injectables, ...facts.supplies].map(({ types, at }) => ({ data: types, at })),
  ]
    .filter(({ at }) => at.file === outline.file)
    .map(({ data, at }): { data: unknown; at: Span } => ({ data, at }))
    .concat(
      rewrites.flatMap((data) => {
        const at = "call" in data ? data.call : "statement" in data ? data.statement : undefined;
        return at ? { data, at } : [];
      }),
    );
}

/** Adds an error for each untraced type that the file's output would name, at its first use. */
export function withUntraced({ compiler, ids }: ProgramContext, analysis: FileSummary): FileSummary {
  const { untraced } = ids.names.modules;
  if (!untraced.size) return analysis;
  const { file, text } = analysis.outline;
  const problems = new Map<Untraced, Problem>();
  for (const { data, at } of holders(analysis)) {
    for (const [name] of JSON.stringify(data).matchAll(/[^\s<>()[\],|&"#]+#[^\s<>()[\],|&"#.?]+/g)) {
      const type = untraced.get(name.replace(/^\.\.\./, ""));
      if (!type || problems.has(type)) continue;
      const { code, lines } = causeOf(compiler, type.found, type);
      const message = [`The id of ${type.name}, from ${type.found.home.name}, is not known.`, ...lines].join("\n  ");
      problems.set(type, { code, severity: "error", message, at: locate(file, text, at) });
    }
  }
  return problems.size ? { ...analysis, problems: [...analysis.problems, ...problems.values()] } : analysis;
}

function importOf(compiler: Compiler, { importer, file }: UnreadableImport): Location {
  const { syntax } = compiler;
  const source = compiler.fileAt(importer)!;
  const specifier = source.statements
    .map((statement) => syntax.is(statement, "ImportDeclaration", "ExportDeclaration") && statement.moduleSpecifier)
    .find((node) => node && syntax.isString(node) && compiler.importedFile(node) === file);
  return locate(
    importer,
    source.text,
    specifier ? { start: specifier.getStart(), end: specifier.end } : { start: 0, end: 0 },
  );
}

/** One warning for each package that is imported but cannot be read, unless an error has said so. */
export function unreadableWarnings(
  compiler: Compiler,
  imports: readonly UnreadableImport[],
  reported: readonly Problem[],
): Problem[] {
  const warnings = new Map<Found, Problem>();
  for (const item of imports) {
    const { code, lines } = causeOf(compiler, item.found);
    if (warnings.has(item.found) || reported.some(({ message }) => message.includes(`\n  ${lines[0]}`))) continue;
    const message = [`What ${item.found.home.name} provides is not known, so the graph check is partial.`, ...lines];
    warnings.set(item.found, {
      code,
      severity: "warning",
      message: message.join("\n  "),
      at: importOf(compiler, item),
    });
  }
  return [...warnings.values()];
}
