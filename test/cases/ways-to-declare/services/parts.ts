// Nothing imports this file, and it does not name the package: a load finds it by its presets.
import type { Part } from "../contracts.js";
import * as presets from "../presets.js";
import { service } from "../presets.js";

@service
class Shared implements Part {
  name = "shared";
}

@presets.plugin({ qualifier: "plugin" })
class Plugin implements Part {
  name = "plugin";
}

class Called implements Part {
  name = "called";
}
service(Called, { qualifier: "called", singleton: false });
