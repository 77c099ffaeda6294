// Spellings that a format reads as one thing, where a person has probably meant another. Each reason continues a
// sentence that starts with the key.

export const ANCHOR = "starts with &, which YAML takes for an anchor. Put the value in quotes.";
export const HASH = "starts with #, which starts a comment. Put the value in quotes, or a space after the #.";
export const BACKSLASH =
  "looks like a Windows path, but in double quotes a backslash starts an escape such as \\n. Write / for each backslash";
export const FOLDED =
  "goes on in a line that starts with -, which YAML takes for more of its text. Line the items up, or put the text in quotes.";
export const COMMA =
  "has a comma that may be a thousands separator or a decimal comma. Write 1500 or 1.5, and a space after each item's comma.";

/**
 * Whether the comment that stands in place of a value may be the value: `#ff0000`, but not `# none` or `#set by CI`.
 */
export function mayBeValue(comment: string): boolean {
  const [text] = comment.trim().split(/\s+#/);
  return /^#+[^\s#]/.test(text) && !/^#+(\p{L}+[:,]?\s|[-=*]+$|(TODO|FIXME|optional|required)$)/u.test(text);
}

/**
 * Whether an anchor that nothing uses may be the first word of the text after it. Not so one that is named for its key.
 */
export function mayBeText(anchor: string, key: string): boolean {
  const letters = (name: string): string => name.toLowerCase().replace(/[-_.]/g, "");
  return !key || !letters(anchor).includes(letters(key));
}

const ROOT = /^(?:[a-z]:|\.\.?|~|%\w+%|\$\{?\w+\}?)\\|^\\\\\w|(?:[=:;"'/]|\s(?=[C-H]))[A-Za-z]:\\/i;
const FILE =
  /\\\S*\.(?:log|txt|csv|jsonc?|ya?ml|xml|ini|conf|cfg|env|db|sqlite3?|exe|dll|bat|ps1|pem|crt|key|pfx|[jt]s|html?)$/i;
const PATH_KEY = /(?:path|dir|directory|folder|file|filename|root|home)s?$/i;

/** Whether text between double quotes is a path that `escape`, a pattern for those of its format, would damage. */
export function isDamagedPath(spelling: string, key: string, escape: RegExp): boolean {
  if (!escape.test(spelling)) return false;
  // A name goes on after the escape. In `Q:\nWhat` and `a\n- b` the line break is meant.
  if (/\\n(?:[\sA-Z-]|\\n)/.test(spelling)) return false;
  return ROOT.test(spelling) || FILE.test(spelling.slice(-300)) || (PATH_KEY.test(key) && /\w\\+\w/.test(spelling));
}

/** Whether the items of a list of numbers, as they are spaced, may be fewer numbers that hold commas: `500, 1,000`. */
export function hasNumberCommas(items: string): boolean {
  const bare = items.replace(/#.*/g, "").trim().replace(/,$/, "");
  const groups = bare.split(/\s*,\s+/);
  // A long list may be wrapped, with no spaces on its lines.
  const spaced = /,[ \t]+\S/.test(bare) || groups.some((group) => !group.includes(","));
  return groups.some((group) => {
    const thousands = /^[+-]?\d{1,3}(?:,\d{3})+(?:\.\d+)?$/.test(group);
    return (thousands && group.includes(",0")) || (spaced && (thousands || /^[+-]?\d+,\d+$/.test(group)));
  });
}
