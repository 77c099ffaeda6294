import { injectableValue } from "typewire";

export class Pool {}

export const closed: Pool[] = [];

injectableValue(new Pool(), { dispose: (pool) => closed.push(pool) });
