export interface Fuel {
  name: string;
}

export class Piston {
  constructor(readonly fuel: Fuel) {}
}

export default class Engine {
  constructor(readonly piston: Piston) {}
}
