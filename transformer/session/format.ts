// Reports as text, in the two layouts of tsc, so that editors and CI problem matchers read them.
import path from "node:path";
import { lineIndex, lineStartsOf } from "../model/source/lines";
import { withSlashes } from "../model/source/paths";
import type { Place, Report } from "./engine";

export interface Layout {
  /** Colours, an excerpt of the source and the related places. */
  readonly colour: boolean;
  /** Files are named from here. */
  readonly cwd: string;
  textOf(file: string): string | undefined;
}

const COLOURS = { error: 91, warning: 93, message: 94, file: 96, number: 93, dim: 90, gutter: 7 } as const;

export const paint = (role: keyof typeof COLOURS, text: string): string => `\x1b[${COLOURS[role]}m${text}\x1b[0m`;

interface Spot {
  readonly name: string;
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

function spotFinder(layout: Layout): (at: Place) => Spot {
  const files = new Map<string, { text: string; starts: number[] }>();
  return ({ file, start }) => {
    if (!files.has(file)) {
      const text = layout.textOf(file) ?? "";
      files.set(file, { text, starts: lineStartsOf(text) });
    }
    const { text, starts } = files.get(file)!;
    const line = lineIndex(starts, start);
    return {
      name: withSlashes(path.relative(layout.cwd, file)),
      line: line + 1,
      column: start - starts[line] + 1,
      lineText: text.slice(starts[line], starts[line + 1]).trimEnd(),
    };
  };
}

function excerpt(spot: Spot, at: Place, role: keyof typeof COLOURS, indent: string): string {
  const { line, column, lineText } = spot;
  const width = Math.max(Math.min(at.end - at.start, lineText.length - column + 1), 1);
  return (
    `${indent}${paint("gutter", String(line))} ${lineText.replaceAll("\t", " ")}\n` +
    `${indent}${paint("gutter", " ".repeat(String(line).length))} ${" ".repeat(column - 1)}${paint(role, "~".repeat(width))}\n`
  );
}

function coloured({ code, severity, message, at, related = [] }: Report, find: (at: Place) => Spot): string {
  const title = ({ name, line, column }: Spot): string =>
    `${paint("file", name)}:${paint("number", String(line))}:${paint("number", String(column))} - `;
  const head = `${paint(severity, severity)} ${paint("dim", `TS${code}:`)} ${message}\n\n`;
  const notes = related.map(({ at: place, message: text }) =>
    place ? `  ${title(find(place))}${text}\n${excerpt(find(place), place, "file", "    ")}\n` : `  ${text}\n\n`,
  );
  return (at ? `${title(find(at))}${head}${excerpt(find(at), at, severity, "")}\n` : head) + notes.join("");
}

function plain({ code, severity, message, at }: Report, find: (at: Place) => Spot): string {
  const spot = at && find(at);
  return `${spot ? `${spot.name}(${spot.line},${spot.column}): ` : ""}${severity} TS${code}: ${message}\n`;
}

export function formatReports(reports: readonly Report[], layout: Layout): string {
  const find = spotFinder(layout);
  return reports.map((report) => (layout.colour ? coloured : plain)(report, find)).join("");
}
