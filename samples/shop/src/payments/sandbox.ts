import { injectableValue } from "typewire";
import type { Gateway } from "./gateway.js";

// Only a request that names the namespace sees this one.
injectableValue<Gateway>({ charge: () => "not charged (sandbox)" }, { namespace: "sandbox" });
