import { inject, injectable } from "typewire";

@injectable({ singleton: true })
export class Fuse {}

@injectable
export class Rocket {
  constructor(readonly fuse: Fuse) {}
}

inject<Rocket>();
throw new Error("This program was run.");
