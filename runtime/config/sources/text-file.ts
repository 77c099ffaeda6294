import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { Unreadable } from "../faults";

const MAX_BYTES = 1024 * 1024;

/** A file's text with `\n` line ends and no byte-order mark, or `undefined` if it is optional and absent. */
export function readTextFile(file: string, optional: boolean): string | undefined {
  let bytes: Uint8Array;
  try {
    bytes = readStart(file, MAX_BYTES + 1);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EISDIR") throw new Unreadable(file, "This is a folder, not a file.");
    if (code !== "ENOENT" && code !== "ENOTDIR") throw new Unreadable(file, `The file cannot be read (${code}).`);
    if (optional) return undefined;
    throw new Unreadable(file, `There is no file ${resolve(file)}. If it is optional, list it as "${file}?".`);
  }
  if (bytes.length > MAX_BYTES) throw new Unreadable(file, "The file is larger than 1 MiB, which is the limit.");
  return decode(file, bytes);
}

/** The size is not asked for, since a pipe has none. */
function readStart(file: string, length: number): Uint8Array {
  const descriptor = openSync(file, "r");
  try {
    const buffer = new Uint8Array(length);
    let filled = 0;
    while (filled < length) {
      const count = readSync(descriptor, buffer, filled, length - filled, null);
      if (count === 0) break;
      filled += count;
    }
    return buffer.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character, which is ASCII in every format. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

function decode(file: string, bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  const at = (character: string): string => `${file}:${text.slice(0, text.indexOf(character)).split("\n").length}`;
  if (text.includes("\0")) {
    throw new Unreadable(at("\0"), "The file has zero bytes: it is binary, UTF-32 or mixed. Save it as UTF-8.");
  }
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const cause =
      encoding === "utf-8" ? "not UTF-8: it may be in a legacy code page such as Windows-1252" : "damaged UTF-16";
    throw new Unreadable(at("\ufffd"), `The text is ${cause}. Save the file as UTF-8.`);
  }
  // Joining files leaves a byte-order mark at the start of a line.
  return text.replace(/^\ufeff+/gm, "");
}
