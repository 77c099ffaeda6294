import { describePrograms } from "../../graph/checked.mjs";
import { composition } from "../../graph/composition/programs.mjs";
import { findings } from "../../graph/findings/programs.mjs";
import { compilers } from "../toolchains.mjs";

for (const version of ["4.9", "6.0", "7.1"]) {
  const settings = { typescript: compilers[version], legacy: version === "4.9" };
  describePrograms(`on ${version}, the check finds`, findings, settings);
  describePrograms(`on ${version}, the check of composition`, composition, settings);
}
