import { injectable } from "typewire";

export interface Greeter {
  greet(): string;
}

@injectable
export default class implements Greeter {
  greet() {
    return "from a default export";
  }
}
