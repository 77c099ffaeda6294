import { injectableValue } from "typewire";
import type { Filter } from "./task";

// Each gets a button. A filter in a new file would get one too, with no other change.
injectableValue<Filter>({ label: "All", keeps: () => true });
injectableValue<Filter>({ label: "Open", keeps: (task) => !task.done });
injectableValue<Filter>({ label: "Done", keeps: (task) => task.done });
