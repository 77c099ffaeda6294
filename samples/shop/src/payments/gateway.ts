export interface Gateway {
  /** Takes the money, and says how. */
  charge(cents: number): string;
}
