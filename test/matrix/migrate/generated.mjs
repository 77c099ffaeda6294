// Random programs: a few classes that extend and implement each other, bound to tokens that share their types.
// Each prints what every token gives, and must print the same once it is migrated.
import { expect } from "chai";
import fc from "fast-check";
import { readFolder } from "../../support/project.mjs";
import { migrateProject, projectWith } from "./projects.mjs";

const CLASSES = 4;
const index = fc.nat(CLASSES - 1);

const scenario = fc.record({
  classes: fc.array(fc.record({ base: fc.option(index), declares: fc.boolean(), singleton: fc.boolean() }), {
    minLength: CLASSES,
    maxLength: CLASSES,
  }),
  tokens: fc.array(
    fc.record({
      asks: fc.constantFrom("one", "one", "all"),
      named: fc.boolean(),
      bindings: fc.array(
        fc.record({
          kind: fc.constantFrom("class", "class", "value", "factory", "alias"),
          target: index,
          singleton: fc.boolean(),
          where: fc.constantFrom("top", "top", "top", "condition", "function"),
        }),
        { minLength: 1, maxLength: 4 },
      ),
    }),
    { minLength: 1, maxLength: 3 },
  ),
});

/** How each library spells a program. `value` is the text of an object, and `target` that of a class. */
const SPELLINGS = {
  tsyringe: {
    head: `import { container, inject, injectable, injectAll, Lifecycle, singleton } from "tsyringe";`,
    decorator: (singleton) => (singleton ? "@singleton()" : "@injectable()"),
    bindSelf: () => "",
    bind: (token, type, { kind, singleton }, target, value) =>
      ({
        class: `container.register(${token}, ${target}${singleton ? ", { lifecycle: Lifecycle.Singleton }" : ""})`,
        value: `container.register<${type}>(${token}, { useValue: ${value} })`,
        factory: `container.register(${token}, { useFactory: () => (${value}) })`,
        alias: `container.register(${token}, { useToken: ${target} })`,
      })[kind],
    parameter: { one: "@inject", all: "@injectAll" },
    call: { one: "container.resolve", all: "container.resolveAll" },
  },
  inversify: {
    head: `import { Container, inject, injectable, multiInject } from "inversify";\nconst container = new Container();`,
    decorator: () => "@injectable()",
    bindSelf: (name, singleton) => `container.bind(${name}).toSelf()${singleton ? ".inSingletonScope()" : ""};`,
    bind: (token, type, { kind, singleton }, target, value, replaces) =>
      `container.${replaces ? "rebind" : "bind"}<${type}>(${token}).` +
      {
        class: `to(${target})${singleton ? ".inSingletonScope()" : ""}`,
        value: `toConstantValue(${value})`,
        factory: `toDynamicValue(() => (${value}))${singleton ? ".inSingletonScope()" : ""}`,
        alias: `toService(${target})`,
      }[kind],
    parameter: { one: "@inject", all: "@multiInject" },
    call: { one: "container.get", all: "container.getAll" },
  },
  typedi: {
    head: `import { Container, Inject, InjectMany, Service } from "typedi";`,
    decorator: (singleton) => (singleton ? "@Service()" : "@Service({ transient: true })"),
    bindSelf: () => "",
    bind: (token, _type, { kind, singleton }, target, value, _replaces, isList) => {
      const source = { class: `type: ${target}`, value: `value: ${value}`, factory: `factory: () => (${value})` };
      const made = source[kind] ?? `factory: () => Container.get(${target})`;
      return `Container.set({ id: ${token}, ${made}, transient: ${!singleton}, multiple: ${isList} })`;
    },
    parameter: { one: "@Inject", all: "@InjectMany" },
    call: { one: "Container.get", all: "Container.getMany" },
  },
};

function programOf(spelling, { classes, tokens }, at) {
  const [type, name] = [`Port${at}`, (number) => `Class${at}x${number}`];
  const lines = [`interface ${type} { name: string }`];
  classes.forEach(({ base, declares, singleton }, number) => {
    const heritage = `${base !== null && base < number ? `extends ${name(base)}` : ""} ${declares ? `implements ${type}` : ""}`;
    lines.push(`${spelling.decorator(singleton)} class ${name(number)} ${heritage} { name = "${name(number)}" }`);
    lines.push(spelling.bindSelf(name(number), singleton));
  });
  const [parameters, calls] = [[], classes.map((_, number) => `${spelling.call.one}(${name(number)})`)];
  tokens.forEach(({ asks, named, bindings }, number) => {
    const token = `"token${at}x${number}"`;
    bindings.forEach((binding, place) => {
      const value = `{ name: "value${place}" }`;
      const isList = asks === "all";
      const call = spelling.bind(token, type, binding, name(binding.target), value, place && !isList, isList);
      const setUp = `setUp${at}x${number}x${place}`;
      if (binding.where === "function") lines.push(`function ${setUp}() { ${call}; }\n${setUp}();`);
      else lines.push(`${place && binding.where === "condition" ? "if (process.env.DEV) " : ""}${call};`);
    });
    const written = named ? type : "{ name: string }";
    parameters.push(`${spelling.parameter[asks]}(${token}) public p${number}: ${written}${asks === "all" ? "[]" : ""}`);
    calls.push(`${spelling.call[asks]}<${written}>(${token})`);
  });
  lines.push(`${spelling.decorator(false)} class User${at} { constructor(${parameters.join(", ")}) {} }`);
  lines.push(spelling.bindSelf(`User${at}`, false));
  lines.push(`show(${at}, () => [${calls.join(", ")}, Object.values(${spelling.call.one}(User${at}))]);`);
  return lines.join("\n");
}

/** Asks twice, and prints each instance with a number that tells it from the others. */
const SHOW = `
function show(at: number, ask: () => unknown[]) {
  const all = [ask(), ask()].flat(3) as { name: string }[];
  console.log(at, all.map((instance) => instance.name + "#" + all.indexOf(instance)).join(" "));
}`;

export function describeGenerated(library, seed = 1) {
  it(`keeps what random programs print, on ${library}`, () => {
    const spelling = SPELLINGS[library.replace(/-\d+$/, "")];
    const programs = fc.sample(scenario, { seed, numRuns: 25 }).map((one, at) => programOf(spelling, one, at));
    const main = [`import "reflect-metadata";`, spelling.head, SHOW, ...programs].join("\n");
    const project = projectWith(library, { "src/main.ts": main });
    const printed = (compiling) => {
      expect(project.compile(compiling), readFolder(project.path("src"))["main.ts"]).to.deep.equal([]);
      return [{}, { DEV: "1" }].map((env) => project.node(["dist/main.js"], { env }));
    };
    const before = printed({ stock: true });
    expect(before.map(({ stderr, stdout }) => [stderr, stdout.split("\n").length])).to.deep.equal([
      ["", 26],
      ["", 26],
    ]);
    const report = migrateProject(project);
    expect(report.status, report.stdout).to.equal(0);
    expect(printed()).to.deep.equal(before);
  });
}
