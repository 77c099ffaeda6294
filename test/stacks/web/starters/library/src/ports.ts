export interface Greeter {
  greet(): string;
}

export interface Clock {
  hour(): number;
}
