export interface Line {
  readonly item: string;
  readonly cents: number;
}

/** The library provides it. */
export interface Invoicing {
  total(country: string, lines: readonly Line[]): number;
}

/** The app must provide it. */
export interface TaxRates {
  of(country: string): number;
}

/** The library has a default, which the app may replace. */
export interface Rounding {
  round(cents: number): number;
}
