import { inject, injectable } from "typewire";
import type { Vault } from "../ports";

// This runs as the file is imported, and its provider comes later in the folder.
const vault = inject<Vault>();

@injectable
export class Audit {
  readonly hint = vault.hint();
}
