export interface Sender {
  readonly channel: string;
}

export interface Report {
  readonly title: string;
}

/** The names of the modules that were evaluated and of the classes that were built. */
export const log: string[] = [];
