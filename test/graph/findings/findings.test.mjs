import { describePrograms } from "../checked.mjs";
import { besideResolver, findings } from "./programs.mjs";

describePrograms("the check finds", findings);
describePrograms("beside a resolver, the check finds", besideResolver);
