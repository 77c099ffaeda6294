// Data as JavaScript. Users' names and qualifiers reach the output only through here, and stay strings.

export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

function keyOf(name: string): string {
  // Written plainly, `__proto__` would set the object's prototype.
  if (name === "__proto__") return `[${quote(name)}]`;
  return isIdentifier(name) ? name : quote(name);
}

/** JSON as a person would write it in code. Properties that are `undefined` are left out. */
export function literal(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return fields.length ? `{ ${fields.map(([name, item]) => `${keyOf(name)}: ${literal(item)}`).join(", ")} }` : "{}";
}
