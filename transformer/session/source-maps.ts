import type { EditedText } from "../emit/apply-text";
import type { Transpiled } from "./engine";

interface SourceMap {
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

// The CommonJS declarations that this package ships do not parse, so it cannot be imported.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const remapping = require("@jridgewell/remapping") as (
  chain: readonly SourceMap[],
  loader: () => null,
  excludeContent: boolean,
) => SourceMap;

/** Takes the map of an edited text back to the text that the user wrote. All else in it stays as the compiler wrote it. */
export function mapToOriginal(map: string, edited: EditedText, original: string): string {
  const outer = JSON.parse(map) as SourceMap;
  const link = { version: 3 as const, sources: ["source"] };
  const { mappings, names } = remapping(
    [
      { ...link, names: outer.names, mappings: outer.mappings },
      { ...link, names: [], mappings: edited.mappings() },
    ],
    () => null,
    true,
  );
  return JSON.stringify({ ...outer, names, mappings, sourcesContent: outer.sourcesContent && [original] });
}

/** Code with its source map in a last comment. */
export function withInlineMap(code: string, map: object): string {
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}

/** Frees emitted code and its map from the place that the compiler meant to write them to. */
export function detached({ code, map }: Transpiled, file: string, original: string): Transpiled {
  const { names, mappings } = JSON.parse(map) as SourceMap;
  return {
    code: code.replace(/\/\/# sourceMappingURL=\S*\s*$/, ""),
    map: JSON.stringify({ version: 3, sources: [file], sourcesContent: [original], names, mappings }),
  };
}

const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$)/;

/** Mends what a compiler has emitted from an edited text: a map, or code that may end in one. */
export function outputToOriginal(path: string, text: string, edited: EditedText, original: string): string {
  if (path.endsWith(".map")) return mapToOriginal(text, edited, original);
  return text.replace(INLINE_MAP, (encoded) =>
    Buffer.from(mapToOriginal(Buffer.from(encoded, "base64").toString(), edited, original)).toString("base64"),
  );
}
