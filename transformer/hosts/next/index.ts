// `typewire/next`. plan.ts says how providers reach each route, and layer.ts why each layer has a container of its own.
import { createRequire } from "node:module";
import path from "node:path";
import { readText } from "../../session/files/disk";
import { installedNames } from "../../session/files/installed-names";
import type { BundlerOptions } from "../bundlers/options";
import { turbopackRules, webpackRules } from "./rules";

interface WebpackConfig {
  readonly module: { readonly rules: unknown[] };
}

/** The part of Next's configuration that is read here. */
interface NextConfig {
  readonly distDir?: string;
  readonly transpilePackages?: readonly string[];
  readonly serverExternalPackages?: readonly string[];
  readonly typescript?: { readonly tsconfigPath?: string };
  readonly turbopack?: { readonly rules?: Readonly<Record<string, unknown>> };
  webpack?(config: WebpackConfig, context: { isServer: boolean; dev: boolean }): WebpackConfig;
}

function dependenciesAt(folder: string): Record<"dependencies" | "peerDependencies", object | undefined> {
  return JSON.parse(readText(path.join(folder, "package.json")) ?? "{}");
}

/** The installed packages that run on typewire. One that Next left to Node would not share the container of a layer. */
function librariesOf(folder: string, found = new Set(installedNames(folder))): Set<string> {
  const places = createRequire(path.join(folder, "package.json")).resolve.paths("typewire") ?? [];
  for (const name of Object.keys(dependenciesAt(folder).dependencies ?? {})) {
    const home = places.map((place) => path.join(place, name)).find((place) => readText(`${place}/package.json`));
    if (!home || found.has(name)) continue;
    const { dependencies, peerDependencies } = dependenciesAt(home);
    if ("typewire" in { ...dependencies, ...peerDependencies }) librariesOf(home, found.add(name));
  }
  return found;
}

function extend(config: NextConfig, options: BundlerOptions): NextConfig {
  const plugin = { tsconfig: config.typescript?.tsconfigPath, ...options };
  // Turbopack refuses options that hold `undefined`.
  const settings = JSON.parse(JSON.stringify({ distDir: config.distDir ?? ".next", plugin }));
  const libraries = [...librariesOf(process.cwd())].filter((name) => !config.serverExternalPackages?.includes(name));
  return {
    ...config,
    transpilePackages: [...new Set([...(config.transpilePackages ?? []), ...libraries])],
    turbopack: { ...config.turbopack, rules: { ...config.turbopack?.rules, ...turbopackRules(settings) } },
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      result.module.rules.push(...webpackRules(settings, libraries, !context.isServer, context.dev));
      return result;
    },
  };
}

/**
 * Adds typewire to the configuration of a Next.js app, for Turbopack and for webpack. It takes an object, a promise of
 * one, or a function that gives either.
 *
 * @example
 * export default withTypewire(nextConfig);
 */
function withTypewire<Config extends object>(config: Config = {} as Config, options: BundlerOptions = {}): Config {
  if (typeof config === "function") {
    return (async (...args: unknown[]) =>
      extend(await (config as (...args: unknown[]) => NextConfig)(...args), options)) as Config;
  }
  if (config instanceof Promise)
    return (config as Promise<NextConfig>).then((resolved) => extend(resolved, options)) as Config;
  return extend(config, options) as Config;
}

export = withTypewire;
