// The command as a user runs it: its flags, git, the files that it takes, and each compiler.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { packageFolder, readFolder } from "../../support/project.mjs";
import { migrateProject, projectWith } from "./projects.mjs";

const MAIN = `import "reflect-metadata";
import { container, inject, singleton } from "tsyringe";

export interface Db { url: string }
class Pg { url = "pg" }
@singleton()
export class App {
  constructor(@inject("Db") readonly db: Db, @inject("port") readonly port: number) {}
}
container.register("Db", Pg);
container.register("port", { useValue: 80 });
console.log(container.resolve(App).db.url, container.resolve(App).port);
`;

const typewire = (project, ...args) =>
  project.node([path.join(packageFolder, "dist/transformer/hosts/cli/main.js"), ...args]);

function commit(project) {
  const git = (...args) => execFileSync("git", args, { cwd: project.directory, stdio: "pipe" });
  project.write({ ".gitignore": "node_modules\n" });
  git("init");
  git("add", "--all");
  git("-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false", "commit", "-m", "Start");
}

export function describeCommand() {
  describe("the command", () => {
    it("writes nothing in a dry run, refuses a dirty tree without --force, and changes nothing the second time", () => {
      const project = projectWith("tsyringe", { "src/main.ts": MAIN });
      commit(project);
      project.write({ "notes.txt": "mine" });
      const dry = typewire(project, "migrate", "--dry-run");
      expect(dry.stdout).to.equal("Would change src/main.ts\nWould convert 7 of 7 sites of tsyringe, in 1 file.\n");
      const refused = typewire(project, "migrate");
      expect(refused.stderr).to.include("notes.txt has changes that are not committed");
      expect([dry.status, refused.status, project.read("src/main.ts")]).to.deep.equal([0, 2, MAIN]);

      expect(typewire(project, "migrate", "--force").status).to.equal(0);
      const migrated = project.read("src/main.ts");
      expect(migrateProject(project)).to.deep.include({ status: 0, stderr: "" });
      expect(project.read("src/main.ts")).to.equal(migrated);
      expect(project.run()).to.equal("pg 80\n");
    });

    it("keeps line ends and a byte order mark, in a CommonJS project", () => {
      const project = projectWith(
        "tsyringe",
        { "src/main.ts": `\uFEFF${MAIN.replaceAll("\n", "\r\n")}` },
        { type: "commonjs" },
      );
      commit(project);
      expect(migrateProject(project).status).to.equal(0);
      expect(project.read("src/main.ts"))
        .to.match(/^\uFEFFimport \{ inject,/)
        .and.not.match(/[^\r]\n/);
      expect(project.run()).to.equal("pg 80\n");
    });

    it("takes the tests that the tsconfig leaves out, lists JavaScript, and passes over other packages", () => {
      const uses = `import { container } from "tsyringe";\ncontainer.register("port", { useValue: 1 });\n`;
      const files = {
        "test/app.test.ts": `import "../src/main.js";\n${uses}`,
        "tool.mjs": `${uses}import "./src/main.js";\n`,
        "other/main.ts": uses,
      };
      const project = projectWith("tsyringe", {
        "src/main.ts": MAIN,
        "other/package.json": { name: "other" },
        ...files,
      });
      const { status, stdout } = migrateProject(project);
      expect([status, stdout.split("\n")[0]]).to.deep.equal([
        1,
        "tool.mjs:2 - register(): Rename this file to TypeScript, and ask by type.",
      ]);
      expect(project.read("test/app.test.ts")).to.include(
        `injectableValue<number>(1, { qualifier: "port", primary: true });`,
      );
      expect(project.read("other/main.ts")).to.equal(uses);
    });

    it("marks a type error that the conversion brings in", () => {
      const narrowed = `declare const options: { port?: number };
const child = container.createChildContainer();
if (options.port) child.register<number>("port", { useValue: options.port });\n`;
      const project = projectWith("tsyringe", { "src/main.ts": MAIN + narrowed });
      const { status, stdout } = migrateProject(project);
      expect(status).to.equal(1);
      expect(stdout).to.match(/^src\/main.ts:\d+ - TS2345: As converted, this does not type-check/);
    });

    const faults = {
      "has a syntax error": { "src/broken.ts": "export const = 1;" },
      "is not UTF-8": { "src/latin.ts": Buffer.from(`// caf\xe9\nexport { container } from "tsyringe";`, "latin1") },
    };
    for (const [fault, files] of Object.entries(faults)) {
      it(`changes nothing if a file ${fault}`, () => {
        const project = projectWith("tsyringe", { "src/main.ts": MAIN, ...files });
        const before = readFolder(project.path("src"));
        const { status, stderr } = migrateProject(project);
        expect(stderr).to.include(fault);
        expect([status, readFolder(project.path("src"))]).to.deep.equal([2, before]);
      });
    }

    for (const typescript of ["typescript-4", "typescript-6"]) {
      it(`writes the same on ${typescript}`, () => {
        const [usual, other] = [{}, { typescript }].map((options) =>
          projectWith("tsyringe", { "src/main.ts": MAIN }, options),
        );
        migrateProject(usual);
        expect(typewire(other, "migrate")).to.deep.include({ status: 0, stderr: "" });
        expect(other.read("src/main.ts")).to.equal(usual.read("src/main.ts"));
      });
    }

    it("says which compiler it needs on TypeScript 7", () => {
      const project = projectWith("tsyringe", { "src/main.ts": MAIN }, { typescript: "typescript-7" });
      const { status, stderr } = typewire(project, "migrate");
      expect(stderr).to.include("needs TypeScript 4.9 to 6, and this project has 7.1");
      expect([status, fs.readFileSync(project.path("src/main.ts"), "utf8")]).to.deep.equal([2, MAIN]);
    });
  });
}
