// What `typewire init` makes of each kind of script.
import { expect } from "chai";
import { initialised } from "./initialised.mjs";

const NODE = "node --import typewire/register";

const FILES = {
  "tsconfig.json": { compilerOptions: { outDir: "dist" } },
  "tsconfig.build.json": { extends: "./tsconfig.json" },
  "tsconfig.check.json": { extends: "./tsconfig.json", compilerOptions: { noEmit: true } },
  "tools/tsconfig.json": { compilerOptions: { noEmit: true } },
  "src/index.ts": "",
  "src/main.ts": "",
  "src/setup.ts": "",
  "test/a.test.ts": "",
  "lib/old.js": "",
  "register.js": `require("ts-node").register({ transpileOnly: true });`,
  "own.mjs": `import "typewire/register";`,
  "build.sh": "#!/bin/sh\nset -e\nrm -rf dist\nnpx tsc -p .\n",
  "spawn.mjs": `import { execSync } from "node:child_process";\nexecSync("tsc -p .");`,
};

const CHANGED = {
  'rm -rf dist && tsc -p "tsconfig.json"': 'rm -rf dist && typewire build -p "tsconfig.json"',
  "tsc -b -w --preserveWatchOutput": "typewire build -b -w --preserveWatchOutput",
  "tsc --outDir $OUT --pretty false 2>&1|tee log": "typewire build --outDir $OUT --pretty false 2>&1|tee log",
  "tsc -p tsconfig.check.json --noEmit false": "typewire build -p tsconfig.check.json --noEmit false",
  "(cd tools && tsc) && tsc": "(cd tools && tsc) && typewire build",
  "npx tsc;yarn tsc;pnpm exec tsc": "npx typewire build;yarn typewire build;pnpm exec typewire build",
  "npx -p typescript tsc": "typewire build",
  "./node_modules/.bin/tsc": "./node_modules/.bin/typewire build",
  "node node_modules/typescript/bin/tsc -p .": "typewire build -p .",
  'if [ -z "$CI" ]; then tsc; fi': 'if [ -z "$CI" ]; then typewire build; fi',
  "tsx watch src/main.ts": `${NODE} --watch src/main.ts`,
  "tsx watch --clear-screen=false --env-file .env src/main.ts --ignore x": `${NODE} --watch --env-file .env src/main.ts --ignore x`,
  "tsx src": `${NODE} src/index.ts`,
  "ts-node ./src/main": `${NODE} ./src/main.ts`,
  "tsx src\\main.ts": `${NODE} src\\main.ts`,
  "tsx scripts/$NAME.ts": `${NODE} scripts/$NAME.ts`,
  "PORT=1 ts-node src/main.ts | tee log": `PORT=1 ${NODE} src/main.ts | tee log`,
  "echo $(tsx src/main.ts)": `echo $(${NODE} src/main.ts)`,
  "ts-node -r dotenv/config -r ./src/setup src/main.ts": `${NODE} -r dotenv/config --import ./src/setup.ts src/main.ts`,
  [`ts-node -O '{"module":"commonjs"}' --type-check -P tsconfig.json src/main.ts`]: `${NODE} src/main.ts`,
  "ts-node-dev --respawn -T -r tsconfig-paths/register src/main.ts": `${NODE} --watch src/main.ts`,
  "cross-env A=1 tsx --tsconfig tsconfig.build.json src/main.ts": `cross-env TYPEWIRE_TSCONFIG=tsconfig.build.json A=1 ${NODE} src/main.ts`,
  "TS_NODE_PROJECT=tsconfig.build.json ts-node src/main.ts": `TYPEWIRE_TSCONFIG=tsconfig.build.json ${NODE} src/main.ts`,
  "pnpm tsx src/main.ts": `${NODE} src/main.ts`,
  "yarn run ts-node src/main.ts && bunx tsx src && npx -y tsx@4 src": `${NODE} src/main.ts && ${NODE} src/index.ts && ${NODE} src/index.ts`,
  "npm exec -- tsx src/main.ts -x": `${NODE} src/main.ts -x`,
  "ts-node ./node_modules/typeorm/cli.js -d src/main.ts": `${NODE} ./node_modules/typeorm/cli.js -d src/main.ts`,
  "node --import tsx --test": `${NODE} --test`,
  "node --no-warnings --loader=ts-node/esm -r ts-node/register src/main": `node --no-warnings --import=typewire/register src/main.ts`,
  "node --import ./lib/old.js -r @swc-node/register src/main.ts": `${NODE} --import ./lib/old.js src/main.ts`,
  "node --watch src/main.ts": `${NODE} --watch src/main.ts`,
  'node --test "test/**/*.test.ts"': `${NODE} --test "test/**/*.test.ts"`,
  "NODE_OPTIONS='--loader ts-node/esm --no-warnings' knex migrate":
    "NODE_OPTIONS='--import typewire/register --no-warnings' knex migrate",
  'export NODE_OPTIONS="--import tsx" && node src/main.ts':
    'export NODE_OPTIONS="--import typewire/register" && node src/main.ts',
  "dotenv -e .env -- tsx --test": `dotenv -e .env -- ${NODE} --test`,
  "dotenv -e .env tsx src/main.ts": `dotenv -e .env -- ${NODE} src/main.ts`,
  "doppler run -p app -- tsx src/main.ts": `doppler run -p app -- ${NODE} src/main.ts`,
  "c8 -r lcov --all tsx --test test/*.ts": `c8 -r lcov --all ${NODE} --test test/*.ts`,
  "nyc mocha -r ts-node/register test/a.ts": "nyc mocha -r typewire/register test/a.ts",
  "nyc --require ts-node/register mocha test/a.ts": "nyc --require typewire/register mocha test/a.ts",
  "mocha --loader ts-node/esm 'test/*.ts'": "mocha --import=typewire/register 'test/*.ts'",
  "mocha -n import=tsx test/*.ts": "mocha -n import=typewire/register test/*.ts",
  "mocha test/*.test.ts": "mocha --require typewire/register test/*.test.ts",
  "node -r ts-node/register node_modules/mocha/bin/_mocha a.ts": `${NODE} node_modules/mocha/bin/_mocha a.ts`,
  "nodemon src/main.ts": `nodemon --exec "${NODE}" src/main.ts`,
  "nodemon -w src -e ts -x tsx src": `nodemon -w src -e ts -x "${NODE}" src/index.ts`,
  "nodemon --exec 'ts-node -T' src/main.ts": `nodemon --exec '${NODE}' src/main.ts`,
  "nodemon --exec node --loader ts-node/esm src/main.ts": `nodemon --exec ${NODE} src/main.ts`,
  'nodemon --exec "tsc && node dist/main.js"': 'nodemon --exec "typewire build && node dist/main.js"',
  "concurrently -n tsc,tsx \"tsc -w\" 'tsx src/main.ts' npm:lint": `concurrently -n tsc,tsx "typewire build -w" '${NODE} src/main.ts' npm:lint`,
  'concurrently tsc "nodemon src/main.ts"': `concurrently "typewire build" "nodemon --exec \\"${NODE}\\" src/main.ts"`,
  'concurrently "tsc -p \\"tsconfig.build.json\\""': 'concurrently "typewire build -p \\"tsconfig.build.json\\""',
  'sh -c "tsx src/main.ts $PORT"': `sh -c "${NODE} src/main.ts $PORT"`,
};

const UNTOUCHED = [
  "tsc --noEmit",
  "tsc -p tsconfig.check.json",
  "tsc --emitDeclarationOnly",
  "tsc -b --clean",
  "tsc -b tools",
  "tsc --noEmit src/main.ts",
  "pnpm -r exec tsc --noEmit",
  'eslint --ext "tsx" src',
  "eslint --ext tsx src/main.ts",
  'git commit -m "tsc"',
  "echo 'run tsx src/main.ts' # tsc",
  "prettier --write src/main.ts",
  "own-linter --ext tsx src",
  "node dist/main.js src/main.ts",
  "nodemon -e ts dist/main.js",
  "node --test dist",
  "mocha dist/test",
  "mocha 'dist/**/*.js' --watch-files src/main.ts",
  "babel lib -d out",
  "esbuild dist/main.js --bundle",
  "playwright install",
  "ng lint",
  "tape 'test/**/*.js'",
  "pnpm add -D tsx src/main.ts",
  "turbo run build && pnpm --filter web dev && yarn workspace web build",
  "if exist dist (rd /s /q dist)",
  "tsx --version",
  `${NODE} src/main.ts`,
  "node --import ./own.mjs src/main.ts",
  "mocha --require typewire/register test/*.ts",
];

const LEFT = {
  "tsx watch --ignore tmp src/main.ts": "Node has nothing like the option --ignore of tsx",
  "tsx --frobnicate src/main.ts": "init does not know the option --frobnicate",
  "tsx $FLAGS src/main.ts": "init cannot tell what $FLAGS stands for",
  "tsx src/absent": "init cannot find the file",
  "ts-node -e 'require(\"./src\")'": "it runs code that is in no file",
  "ts-node -P tsconfig.build.json src/main.ts": "Set TYPEWIRE_TSCONFIG=tsconfig.build.json",
  "ts-node -r ./src/setup.ts -r dd-trace/init src/main.ts": "it requires ./src/setup.ts",
  [`ts-node -O '{"useDefineForClassFields":false}' src/main.ts`]: '"useDefineForClassFields" for ts-node alone',
  "node -r ./register.js src/main.ts": "through ./register.js",
  "mocha -r ./register.js test/*.ts": "through ./register.js",
  "mocha -r @babel/register test/*.ts": "through @babel/register",
  "tsc src/main.ts --outDir dist": "it names source files",
  "node --import own-loader src/main.ts": "init cannot tell whether own-loader compiles TypeScript",
  "yarn workspace api tsc": "init cannot tell in which folder it runs",
  "tsc -p $CONFIG": "init cannot tell what $CONFIG stands for",
  "cd $PLACE && tsc": "init cannot tell in which folder it runs",
  "tsc-watch --onSuccess 'node dist/main.js'": "tsc-watch cannot run typewire",
  "tsc && swc src -d dist": "it compiles TypeScript with swc",
  "babel src -d dist --extensions .ts": "with babel",
  "esbuild src/main.ts --bundle": "Call its build() from a script",
  "bun build src/main.ts": "Call Bun.build()",
  "ng build": "with Angular's CLI",
  "npx playwright test": "with Playwright's runner",
  "expo start": "with Metro",
  "ts-mocha test/*.ts": "with ts-mocha",
  "./src/main.ts": "by its first line",
  "pm2 start src/main.ts": "it gives src/main.ts to pm2",
  "own-tool -r ts-node/register": "load TypeScript through ts-node",
  "own-wrapper tsx src/main.ts": "it may start `tsx src/main.ts` through own-wrapper",
  "watch 'tsc -p .' src": "it may start `tsc -p .` through watch",
  "dotenv tsx src/main.ts --port 1": "through dotenv",
  "if exist dist (rd /s /q dist) && tsc": "not valid in a POSIX shell",
  "sh build.sh":
    "Left build.sh as it is, because its command is written where init cannot change it safely. It needs:\n  npx typewire build -p .\n",
  "node spawn.mjs":
    "Left spawn.mjs as it is, because its command is written where init cannot change it safely. It needs:\n  typewire build -p .\n",
};

const after = (script, files, options) =>
  initialised({ ...FILES, ...files }, { ...options, scripts: { build: "typewire build", it: script } });

describe("typewire init, on a script", () => {
  for (const [script, expected] of Object.entries(CHANGED)) {
    it(`changes ${script}`, () => {
      const { scripts, status, printed } = after(script);
      expect([scripts.it, status], printed).to.deep.equal([expected, 0]);
    });
  }

  for (const script of UNTOUCHED) {
    it(`has nothing to do for ${script}`, () => {
      const { changed, status, printed } = after(script);
      expect([changed, status], printed).to.deep.equal([[], 0]);
    });
  }

  for (const [script, reason] of Object.entries(LEFT)) {
    it(`leaves ${script}, and exits 1`, () => {
      const { changed, status, printed } = after(script);
      expect([changed, status], printed).to.deep.equal([[], 1]);
      expect(printed).to.include(reason).and.include('script "it"');
    });
  }

  it("changes the other scripts beside one that it leaves", () => {
    const { scripts, status } = initialised(FILES, { scripts: { build: "swc src -d dist", dev: "tsx src/main.ts" } });
    expect([scripts, status]).to.deep.equal([{ build: "swc src -d dist", dev: `${NODE} src/main.ts` }, 1]);
  });

  it("exits 1 if only a command that it does not know can be building the package", () => {
    const { printed, status } = initialised(FILES, { scripts: { build: "rimraf dist && gulp" } });
    expect([printed.includes("it builds with gulp"), status]).to.deep.equal([true, 1]);
    expect(initialised(FILES, { scripts: { build: "typewire build && gulp assets" } }).status).to.equal(0);
  });

  it("uses tspc where there is a ts-patch, with the entry in the tsconfig that the command names", () => {
    const own = { "tsconfig.build.json": { compilerOptions: { plugins: [] } } };
    const { scripts, files } = after("tsc -p tsconfig.build.json", own, { tools: ["ts-patch"] });
    expect(scripts.it).to.equal("tspc -p tsconfig.build.json");
    expect(files["tsconfig.build.json"]).to.include("typewire/transformer");
    expect(after("tspc -p tsconfig.build.json").changed).to.deep.equal([]);
  });

  it("leaves a tsc and a ts-node that ts-patch has patched", () => {
    const scripts = { prepare: "ts-patch install -s", build: "tsc", dev: "ts-node src/main.ts" };
    expect(initialised(FILES, { scripts })).to.deep.include({ scripts, status: 0 });
  });

  it("leaves a ts-node that its tsconfig gives a preload", () => {
    const { changed, printed } = after("ts-node src/main.ts", {
      "tsconfig.json": { "ts-node": { require: ["dotenv/config"] } },
    });
    expect([changed, printed.includes("preloads dotenv/config")]).to.deep.equal([[], true]);
  });

  it("leaves a script whose program uses typewire and is in no tsconfig", () => {
    const files = {
      "tsconfig.json": { include: ["src"] },
      "seed.ts": `import { inject } from "typewire";\ninject<Date>();`,
    };
    const { changed, printed } = after("tsx seed.ts", files);
    expect([changed, printed.includes("seed.ts uses typewire, and no tsconfig includes it")]).to.deep.equal([[], true]);
  });

  it("follows the arguments that one script gives another", () => {
    const config = "export default {};";
    const files = { ...FILES, "vitest.config.mjs": config, "vitest.e2e.mjs": config };
    const scripts = { build: "typewire build", e2e: "npm test -- --config vitest.e2e.mjs", test: "vitest run" };
    expect(initialised(files, { scripts })).to.deep.include({
      changed: ["vitest.config.mjs", "vitest.e2e.mjs"],
      status: 0,
    });
    const loop = { build: "typewire build", a: "npm run b -- x", b: "yarn a y" };
    expect(initialised(FILES, { scripts: loop }).status).to.equal(0);
  });

  it("changes the command that nodemon or Wireit keeps elsewhere", () => {
    const files = {
      ...FILES,
      "nodemon.json": { exec: "tsx unused.ts" },
      "dev.json": { execMap: { ts: "ts-node -T" } },
    };
    const manifest = { wireit: { build: { command: "tsc -b" } } };
    const result = initialised(files, {
      manifest,
      scripts: { build: "wireit", dev: "nodemon --config dev.json src/main.ts" },
    });
    expect(result.changed).to.deep.equal(["dev.json", "package.json"]);
    expect(JSON.parse(result.files["dev.json"])).to.deep.equal({ execMap: { ts: NODE } });
    expect(JSON.parse(result.files["package.json"]).wireit.build.command).to.equal("typewire build -b");
  });

  it("names the package's main file to a nodemon that is given a command", () => {
    const { scripts } = after("nodemon -q", {}, { manifest: { main: "src/main.ts" } });
    expect(scripts.it).to.equal(`nodemon --exec "${NODE}" -q src/main.ts`);
  });

  it("changes no script until a compiler that typewire can use is installed", () => {
    const files = { "node_modules/typescript/package.json": { version: "7.0.2" }, "pnpm-lock.yaml": "" };
    const { changed, printed, status } = after("tsx src/main.ts", files);
    expect([changed, status]).to.deep.equal([[], 1]);
    expect(printed).to.include("Next, run:\n  pnpm add -D typescript@7.1\n  pnpm typewire init\n");
  });
});
