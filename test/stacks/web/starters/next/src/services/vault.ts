import { injectable } from "typewire";
import type { Vault } from "../ports";

@injectable({ singleton: true })
export class Safe implements Vault {
  hint = () => "secret-of-the-server".slice(0, Number(process.env.HINT ?? 3));
}
