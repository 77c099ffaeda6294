// The command's first import, so that all the others are loaded under it. Most of a small build is the loading of code.
import { enableCompileCache } from "../../session/classic/compile-cache";

enableCompileCache();
