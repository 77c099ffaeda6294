import { injectable } from "typewire";
import type { Db } from "./db.js";

@injectable({ singleton: true })
export class MemoryDb implements Db {
  query(sql: string) {
    return [`row of ${sql}`];
  }
}
