import { injectable } from "typewire";

@injectable
export class Db {
  name = "db";
}
