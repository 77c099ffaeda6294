import { injectableFactory, typeName, type TypeKey } from "typewire";

export interface Log<_Subject> {
  info(text: string): void;
}

injectableFactory(<T>(key: TypeKey<T>): Log<T> => ({ info: (text) => console.log(`[${typeName(key)}] ${text}`) }), {
  singleton: true,
});
