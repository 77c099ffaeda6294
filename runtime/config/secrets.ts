// What a message may show of the configuration. Messages end up in logs.
import { isScalar } from "./schema";
import type { Path, Schema } from "./schema";
import { variableName } from "./variable-names";

/** Loose, since a message reads well without the value. */
export const SECRET =
  /pass|pwd|secret|token|key|credential|auth|private|salt|cert|signature|cookie|session|dsn|otp|pin/i;

/** `, not "text"` for the end of a sentence, or nothing if the text may be or hold a secret. */
export function insteadOf(text: string, path: Path): string {
  const hidden = text.length > 40 || /[@\n]/.test(text) || [...path, text].some((part) => SECRET.test(`${part}`));
  return hidden ? "" : `, not ${JSON.stringify(text)}`;
}

/** Whole words, since the keys of `shippingRates` help to find a fault. */
const SECRET_WORD =
  /(?:(?:^|_)(?:PASS|AUTH|PRIVATE|SALT|CERT|DSN|OTP|PIN)|PASSWORD|PASSWD|PASSPHRASE|PWD|SECRET|TOKEN|KEY|CREDENTIAL|SIGNATURE|COOKIE|SESSION)(?:E?S)?(?:_|$)/;

const namesSecrets = (key: string | number): boolean => SECRET_WORD.test(variableName([String(key).slice(0, 200)]));

/** An issuer's prefix, or a long run of letters and digits. */
const TOKEN = /^(?:[sprw]k_(?:live|test)_|sk-|gh[pousr]_|xox[a-z]-|glpat-|AKIA|eyJ)|(?=[a-z]*\d)[a-z\d]{20}/i;

/** A path with `*` for each key of a record that may be a secret. The keys of an object are the program's own. */
export function masked(root: Schema, path: Path): Path {
  let schema: Schema | undefined = root;
  return path.map((key, at) => {
    const holder = schema;
    if (!holder || isScalar(holder)) return key;
    if ("members" in holder) schema = holder.members.find(([name]) => name === key)?.[1];
    else schema = "array" in holder ? holder.array : holder.record;
    // An unknown key may be one of a record that has lost its indentation.
    const isData = "record" in holder || !schema;
    const inSecrets = "record" in holder && path.slice(0, at).some(namesSecrets);
    return inSecrets || (isData && TOKEN.test(String(key).slice(0, 200))) ? "*" : key;
  });
}

/** The names of the members that hold a record of secrets, as variables spell them. */
function secretRecords(schema: Schema, secret: boolean): string[] {
  if (isScalar(schema) || "array" in schema) return [];
  if ("record" in schema) return secretRecords(schema.record, secret);
  return schema.members.flatMap(([name, inner]) => {
    const within = secret || namesSecrets(name);
    return within && !isScalar(inner) && "record" in inner ? [variableName([name])] : secretRecords(inner, within);
  });
}

/** Gives a function that cuts the name of a variable short where it goes on with the key of a record of secrets. */
export function variableMask(root: Schema): (name: string) => string {
  const records = secretRecords(root, false);
  const pattern = new RegExp(`((?:^|_)(?:${records.join("|")})_).+`, "i");
  return (name) => (records.length ? name.replace(pattern, "$1*") : name);
}
