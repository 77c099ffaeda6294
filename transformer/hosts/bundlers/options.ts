/** The options of a bundler's plugin. */
export interface BundlerOptions {
  /** A tsconfig file or its folder. The default is the nearest tsconfig.json, with the projects that it refers to. */
  readonly tsconfig?: string;
  /** What a wiring mistake is. It wins over `graph` in the tsconfig's plugin entry. */
  readonly graph?: "strict" | "error" | "warn" | "off";
}
