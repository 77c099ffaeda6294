import { describePrograms } from "../checked.mjs";
import { composition } from "./programs.mjs";

describePrograms("the check of composition", composition);
