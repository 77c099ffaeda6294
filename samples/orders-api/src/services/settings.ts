import { injectable } from "typewire";

@injectable({ singleton: true })
export class Settings {
  readonly port: number = Number(process.env.PORT || 3000);
  readonly databaseFile: string = process.env.ORDERS_DB || "orders.db";
}
