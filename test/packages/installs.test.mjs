import { testInstalls } from "./installs.mjs";

testInstalls("5.9");
