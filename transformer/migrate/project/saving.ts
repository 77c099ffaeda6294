// Writes the converted files: all of them, or none.
import { accessSync, constants, readFileSync, writeFileSync } from "node:fs";
import { CannotMigrate } from "./compiler";

const BYTE_ORDER_MARK = "\uFEFF";

/** The compiler drops a byte order mark and guesses at other encodings, so each file is read once more. */
function prepared(file: string, text: string): string {
  let old: string;
  try {
    accessSync(file, constants.W_OK);
    old = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(readFileSync(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === "ERR_ENCODING_INVALID_ENCODED_DATA" ? "is not UTF-8" : `cannot be written (${code})`;
    throw new CannotMigrate(`${file} ${reason}. Nothing was changed.`);
  }
  return old.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK + text : text;
}

export function save(texts: ReadonlyMap<string, string>): void {
  const files = [...texts].map(([file, text]) => [file, prepared(file, text)]);
  for (const [file, text] of files) writeFileSync(file, text);
}
