import { describePrograms } from "../checked.mjs";
import { findings } from "./programs.mjs";

describePrograms("the check finds", findings);
