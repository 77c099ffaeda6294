// Runs many compiled entries in this one process, and prints what each printed. Each run gets a copy of its program
// under new module ids, so it shares neither modules nor injectables with another.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

const outputs = [];
const lines = [];
console.log = console.warn = (line) => lines.push(`${line}\n`);

for (const [index, { tag, entry, fakes }] of JSON.parse(fs.readFileSync("runs.json", "utf8")).entries()) {
  const copy = `${tag}-${index}`;
  for (const name of fs.readdirSync(`dist/${tag}`, { recursive: true }).filter((item) => item.endsWith(".js"))) {
    const text = fs.readFileSync(`dist/${tag}/${name}`, "utf8").replaceAll(`"app/${tag}/`, `"app/${copy}/`);
    fs.mkdirSync(path.dirname(`dist/${copy}/${name}`), { recursive: true });
    fs.writeFileSync(`dist/${copy}/${name}`, text);
  }
  delete process.env[`MODE_${tag}`];
  process.env.FAKES = fakes ? "1" : "";
  await import(pathToFileURL(`dist/${copy}/${entry}.js`)).catch((error) => lines.push(`${error}\n`));
  outputs.push(lines.splice(0).join(""));
}
process.stdout.write(JSON.stringify(outputs));
