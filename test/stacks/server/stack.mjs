// What the tests of the server stacks share: a project with its packages, and a small program to run in each.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { compilers, install } from "../../matrix/toolchains.mjs";
import { succeeded, typewire } from "../../matrix/tools.mjs";
import { packageFolder, Project, scratchFolder } from "../../support/project.mjs";

/** The folder of a package that this folder's package.json installs. */
export const stackPackage = (name) => path.join(import.meta.dirname, "node_modules", name);

/** The program in the package for this platform, which npm has chosen among those of a scope. */
function programIn(scope, name) {
  const folder = stackPackage(scope);
  const packages = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
  const file = name + (process.platform === "win32" ? ".exe" : "");
  return packages.map((item) => path.join(folder, item, file)).find((item) => fs.existsSync(item));
}

const runtimes = { Bun: programIn("@oven", "bin/bun"), Deno: programIn("@deno", "deno") };

/** As `describe`, for tests that need Bun or Deno, which `body` gets. Without it they are skipped. */
export function describeOn(runtime, title, body) {
  if (runtimes[runtime]) return describe(title, () => body(runtimes[runtime]));
  return describe(title, () => it(`is skipped for lack of ${runtime}: run \`npm ci --prefix test/stacks/server\``));
}

/** No tool reports to its makers or looks for an update. */
const QUIET = {
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};

export class Stack extends Project {
  /** `runtime` is the program that `start` and `background` run. */
  constructor(runtime, files, { compiler = "6.0", packages = [], env } = {}) {
    super(scratchFolder());
    this.runtime = runtime;
    // Outside the project, where a watcher would restart for each write to a cache.
    const home = scratchFolder();
    this.env = { ...QUIET, XDG_CONFIG_HOME: home, DENO_DIR: path.join(home, "deno"), ...env };
    install(this.write(files), {
      typewire: packageFolder,
      typescript: compilers[compiler],
      ...Object.fromEntries(packages.map((name) => [name, stackPackage(name)])),
    });
    const [command] = typewire();
    install(this, { ".bin/typewire": command });
  }

  /** Runs the `typewire` command. */
  typewire(...args) {
    return this.node(typewire(...args), { env: this.env });
  }

  init() {
    succeeded(this.typewire("init"));
    return this;
  }

  start(...args) {
    return this.node(args, { node: this.runtime, env: this.env });
  }

  /** Keeps a command running while `use` does, which gets a function that gives all that it has printed. */
  async background(args, use) {
    const settings = { cwd: this.directory, env: { ...process.env, ...this.env }, detached: true };
    const child = spawn(this.runtime, args, settings);
    const exit = once(child, "exit");
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
    try {
      await use(() => printed);
    } catch (error) {
      throw Object.assign(error, { message: `${error.message}\n${printed}` });
    } finally {
      // Its own group, with the processes that it has started.
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
      await exit;
    }
  }
}

export async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** What a server on loopback answers, or why it does not. */
export const answerOf = (port, route = "/") =>
  fetch(`http://127.0.0.1:${port}${route}`, { signal: AbortSignal.timeout(5000) }).then(
    (response) => response.text(),
    String,
  );

/** A provider of the shop. `extension` is how the stack's imports end. */
export const payment = (name, label = name, extension = ".js") => `import { injectable } from "typewire";
import type { Payment } from "../payment${extension}";

@injectable
export class ${name} implements Payment {
  label = "${label}";
}
`;

/** The files of a program in `folder` whose `offer()` lists the providers that it discovers: `pay by Card`. */
export const shop = (folder, extension = ".js") => ({
  [`${folder}payment.ts`]: "export interface Payment {\n  label: string;\n}\n",
  [`${folder}payments/card.ts`]: payment("Card", "Card", extension),
  [`${folder}shop.ts`]: `import { inject, injectable, loadInjectionContainer } from "typewire";
import type { Payment } from "./payment${extension}";

loadInjectionContainer("./payments");

@injectable
export class Till {
  constructor(readonly payments: Payment[]) {}
}

export const offer = () => \`pay by \${inject<Till>().payments.map(({ label }) => label)}\`;
`,
});

/** Edits, adds and deletes a provider of the shop. `shows` waits until the running program gives an offer. */
export async function changeProviders(project, folder, shows, extension = ".js") {
  await shows("pay by Card");
  project.write({ [`${folder}payments/card.ts`]: payment("Card", "Visa", extension) });
  await shows("pay by Visa");
  project.write({ [`${folder}payments/wire.ts`]: payment("Wire", "Wire", extension) });
  await shows("pay by Visa,Wire");
  project.write({ [`${folder}payments/card.ts`]: null });
  await shows("pay by Wire");
}
