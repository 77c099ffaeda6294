// The part of ts-jest 29 that typewire uses, declared here so that building typewire needs no Jest.
import type ts from "typescript";

export type TransformOptions = object;

export interface ConfigSet {
  readonly rootDir: string;
  readonly useESM: boolean;
  readonly compilerModule: typeof ts;
  readonly parsedTsConfig: { readonly options: ts.CompilerOptions };
  readonly resolvedTransformers: {
    readonly before: { name: string; version: number; factory(): ts.TransformerFactory<ts.SourceFile> }[];
  };
}

interface TsJestTransformer {
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  _createConfigSet(config: unknown): ConfigSet;
  _configsFor(options: TransformOptions): ConfigSet;
}

export interface TsJest {
  readonly TsJestTransformer: new (options?: object) => TsJestTransformer;
}
