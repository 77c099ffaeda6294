import { describeLoad } from "../http/load.mjs";

describeLoad(10_000);
