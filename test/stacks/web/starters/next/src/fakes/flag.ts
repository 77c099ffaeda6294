import { injectableValue } from "typewire";

injectableValue("a-fake-of-the-server", { qualifier: "flag" });
