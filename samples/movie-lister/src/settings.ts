import { injectableFactory } from "typewire";
import { loadConfig } from "typewire/config";

export interface Settings {
  finder: {
    type: "csv" | "sqlite";
    csv: { path: string; delimiter: string };
    sqlite: { path: string };
  };
}

injectableFactory(() => loadConfig<Settings>({ files: ["config.yml"], envPrefix: "MOVIE" }), { singleton: true });
