export interface Vault {
  hint(): string;
}
