// Vitest, Jest and mocha.
import { namesModule, withFirstEntry, withMember, withStringReplaced } from "../editing/config-module";
import { jsonText, valueAt, withItem, withValue } from "../editing/json";
import { CannotEdit } from "../editing/text";
import type { Plan } from "../plan";
import { asObject } from "../project";
import { addPlugin, createConfig } from "./bundlers";

function setUpVitest(plan: Plan): void {
  const files = plan.project.configs("vitest");
  const vite = plan.project.configs("vite").length > 0 || plan.changes.has("vite.config.mjs");
  // One that merges Vite's configuration has the plugin from there.
  const merges = (file: string): boolean => vite && /["']\.\/vite\.config/.test(plan.project.read(file) ?? "");
  for (const file of files) if (!merges(file)) addPlugin(plan, file, "typewire/vite");
  if (!files.length && !vite) createConfig(plan, "vitest", "typewire/vite");
}

const JEST = "typewire/jest";
const TRANSFORM = { "\\.tsx?$": JEST };

/** Our entry takes the place of a preset's, so it must repeat what that one says. */
function transformFor(text: string): object {
  return /ts-jest\/presets\/[\w-]+-esm|\bcreate\w+Esm\w*Preset\b/.test(text)
    ? { "\\.m?tsx?$": [JEST, { useESM: true }] }
    : TRANSFORM;
}

function jestJson(text: string, at: readonly string[]): string {
  const transforms = Object.entries(asObject(valueAt(text, [...at, "transform"])));
  if (!transforms.length) return withValue(text, [...at, "transform"], transformFor(text));
  const tools = transforms.map(([, tool]) => [tool].flat()[0]);
  if (!tools.includes("ts-jest") && !tools.includes(JEST)) throw new CannotEdit("it compiles with another tool");
  return transforms.reduce((edited, [pattern, tool], index) => {
    const path = [...at, "transform", pattern, ...(Array.isArray(tool) ? [0] : [])];
    return tools[index] === "ts-jest" ? withValue(edited, path, JEST) : edited;
  }, text);
}

function jestModule(text: string): string {
  if (namesModule(text, JEST)) return text;
  const replaced = withStringReplaced(text, "transform", "ts-jest", JEST);
  if (replaced !== text) return replaced;
  if (/\bcreate\w+Preset\(\s*[^\s)]/.test(text)) throw new CannotEdit("it gives options to a preset of ts-jest");
  const transform = jsonText(transformFor(text));
  if (!/^(?!\s*\/\/).*\btransform["']?\s*:/m.test(text)) return withMember(text, "transform", transform);
  if (!/["']ts-jest["'/]/.test(text)) throw new CannotEdit("it compiles with another tool");
  // Jest takes the first pattern that matches.
  return withFirstEntry(text, "transform", transform.slice(2, -2));
}

function setUpJest(plan: Plan): void {
  const { project } = plan;
  if (Number.parseInt(project.version("typescript") ?? "5") >= 7)
    return void plan.advice.push("Jest cannot run on TypeScript 7. Test with Vitest, or with mocha.");
  if (!project.uses("ts-jest")) plan.installs.add("ts-jest");
  const edit = (file: string, change: (text: string) => string): void =>
    plan.edit(file, {
      summary: `has Jest compile with ${JEST}`,
      lines: [`"transform": ${jsonText(TRANSFORM)}`],
      change,
    });
  const named = project.scripts.flatMap(
    ([, script]) => /\bjest\b.*?(?:--config[= ]|-c )(?:\.\/)?(\S+)/.exec(script)?.[1] ?? [],
  );
  const own = [...project.configs("jest"), ...project.files(/^jest\.config\.json$/)];
  for (const file of new Set([...own, ...named]))
    edit(file, file.endsWith(".json") ? (text) => jestJson(text, []) : jestModule);
  if (!own.length) edit("package.json", (text) => jestJson(text, ["jest"]));
}

const OPTION = "import=typewire/register";
const OTHER_LOADER = /^(?:(?:import|loader|require)=)?(tsx|ts-node)(\/|$)/;

function mochaJson(text: string, at: readonly string[]): string {
  let edited = text;
  for (const key of ["require", "import", "loader", "node-option"]) {
    const value = valueAt(edited, [...at, key]);
    const kept = [value ?? []].flat().filter((item) => !OTHER_LOADER.test(String(item)));
    const changed = kept.length !== [value ?? []].flat().length || (key === "node-option" && typeof value === "string");
    if (changed) edited = withValue(edited, [...at, key], kept);
  }
  const options = [valueAt(edited, [...at, "node-option"])].flat();
  return options.includes(OPTION) ? edited : withItem(edited, [...at, "node-option"], OPTION);
}

function setUpMocha(plan: Plan): void {
  const { project } = plan;
  const [file = "package.json"] = project.files(/^\.mocharc\./);
  // Tests of the compiled output need nothing.
  const settings = file === "package.json" ? JSON.stringify(project.manifest.mocha ?? "") : project.read(file)!;
  const scripts = project.scripts.flatMap(([, script]) => (/\bmocha\b/.test(script) ? script : []));
  if (scripts.some((script) => /typewire\/register|\btsx\b|ts-node/.test(script))) return;
  if (![settings, ...scripts].some((text) => /\b[cm]?tsx?\b/.test(text))) return;
  plan.edit(file, {
    summary: "has mocha load typewire/register",
    lines: [`"node-option": ["${OPTION}"]`],
    change(text) {
      if (/\.jsonc?$/.test(file)) return mochaJson(text, file === "package.json" ? ["mocha"] : []);
      if (text.includes("typewire/register")) return text;
      throw new CannotEdit("it is not JSON");
    },
  });
}

export function setUpTestRunners(plan: Plan): void {
  for (const [name, setUp] of Object.entries({ Vitest: setUpVitest, Jest: setUpJest, mocha: setUpMocha })) {
    if (!plan.project.uses(name.toLowerCase())) continue;
    plan.tools.push(name);
    setUp(plan);
  }
}
