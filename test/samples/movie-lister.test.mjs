import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { Project, root, scratchFolder } from "../support/project.mjs";

const LISTING = `Directed by Sergio Leone:
  The Good, the Bad and the Ugly (1966, Sergio Leone)
  Once Upon a Time in the West (1968, Sergio Leone)
Released in 1966:
  The Good, the Bad and the Ugly (1966, Sergio Leone)
  Daisies (1966, Věra Chytilová)
`;

function copyOfSample() {
  const project = new Project(scratchFolder());
  const filter = (source) => !["dist", "data", "node_modules"].includes(path.basename(source));
  fs.cpSync(path.join(root, "samples/movie-lister"), project.directory, { recursive: true, filter });
  return project;
}

describe("the Movie Lister sample", () => {
  let project;

  /** Runs the Node command behind one of the sample's npm scripts. */
  function script(name, env = {}) {
    const [, ...args] = JSON.parse(project.read("package.json")).scripts[name].split(" ");
    return project.node(args, { env });
  }

  before(() => {
    project = copyOfSample();
    expect(project.tspc()).to.deep.equal({ status: 0, stdout: "", stderr: "" });
  });

  beforeEach(() => project.write({ data: null }));

  it("lists the same movies from either finder, and opens only the chosen one's file", () => {
    for (const [type, other] of [
      ["csv", "data/movies.db"],
      ["sqlite", "data/movies.csv"],
    ]) {
      expect(script("data").stdout).to.equal("Wrote 5 movies to data/movies.csv and data/movies.db.\n");
      project.write({ [other]: null });
      expect(script("start", { MOVIE_FINDER_TYPE: type })).to.deep.equal({ status: 0, stdout: LISTING, stderr: "" });
    }
  });

  it("takes the path and the delimiter from the settings", () => {
    const env = { MOVIE_FINDER_CSV_PATH: "data/tabs.csv", MOVIE_FINDER_CSV_DELIMITER: "\t" };
    script("data", env);
    expect(project.read("data/tabs.csv")).to.include('"Daisies"\t"1966"');
    expect(script("start", env).stdout).to.equal(LISTING);
  });

  it("names the variable and the choices when the finder is unknown", () => {
    expect(script("start", { MOVIE_FINDER_TYPE: "mysql" })).to.deep.equal({
      status: 1,
      stdout: "",
      stderr: `The configuration has a fault.
  MOVIE_FINDER_TYPE: finder.type must be one of "csv", "sqlite", not "mysql".
`,
    });
  });

  it("says how to create missing data, and refuses a CSV file that does not fit", () => {
    const missing = script("start", { MOVIE_FINDER_TYPE: "sqlite" });
    expect(missing).to.include({
      status: 1,
      stderr: "There is no file data/movies.db. Create it with: npm run data\n",
    });
    project.write({ "data/movies.csv": "title;year;director\nAlien;1979;Ridley Scott\n" });
    expect(script("start")).to.include({
      status: 1,
      stderr: "data/movies.csv: movie 1 does not fit title,year,director. Check it and the first line.\n",
    });
    project.write({ "data/movies.csv": Buffer.from("title,year,director\nCléo,1962,Agnès Varda\n", "latin1") });
    expect(script("start")).to.include({ status: 1, stderr: "data/movies.csv is not UTF-8. Save it as UTF-8.\n" });
  });

  it("passes its own tests, which override the finder and so need no data", () => {
    const { status, stdout } = script("test");
    expect(status, stdout).to.equal(0);
    expect(stdout).to.match(/pass 2\b/);
  });

  it("does not build once the lister is no longer injectable", () => {
    const broken = copyOfSample();
    broken.write({ "src/lister.ts": broken.read("src/lister.ts").replace("@injectable\n", "") });
    const problems = broken.compile().map(({ file, line, text }) => `${file}:${line} ${text.split("\n")[0]}`);
    expect(problems).to.deep.equal(["src/main.ts:9 Nothing provides MovieLister."]);
  });
});
