// Prints all that a host would be given for each source file of the project in the current folder.
/* eslint-disable @typescript-eslint/no-require-imports -- it loads the package that the project has */
const fs = require("node:fs");
const path = require("node:path");

const home = path.dirname(require.resolve("typewire/package.json", { paths: [process.cwd()] }));
const { CachedProjects } = require(path.join(home, "dist/transformer/session/cache"));

const cached = new CachedProjects({ target: { importsSources: true } });
for (const name of fs.readdirSync("src").sort()) {
  const file = path.resolve("src", name);
  const text = fs.readFileSync(file, "utf8");
  try {
    const known = cached.known(file, text);
    const served = known ?? cached.serveChecked(file, text);
    const output = known
      ? cached.transpile(file, known, "module", JSON.stringify)
      : JSON.stringify(served.session.transpile(file, "module"));
    console.log(name, JSON.stringify(served.edits), output);
  } catch (error) {
    console.log(name, error.message);
  }
}
