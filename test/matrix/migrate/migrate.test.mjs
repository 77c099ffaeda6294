// One file runs all the tests that need the libraries, so that they are installed once.
import { describeCases } from "./behaviour.mjs";
import { describeCommand } from "./command.mjs";
import { describeGenerated } from "./generated.mjs";
import { installLibraries } from "./projects.mjs";

describe("typewire migrate, with the real libraries", () => {
  before(installLibraries);

  for (const name of ["tsyringe", "inversify", "typedi"]) describeCases(name);
  for (const library of ["tsyringe", "inversify-6", "inversify-8", "typedi"]) describeGenerated(library);
  describeCommand();
});
