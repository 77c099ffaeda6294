export interface User {
  id: number;
}
export interface Order {
  id: number;
}
export interface Repo<T, Key = number> {
  find(key: Key): T;
}
export default interface Clock {
  now(): number;
}
export namespace Billing {
  export interface User {
    id: number;
  }
}
export interface Merged {
  a: 1;
}
export interface Merged {
  b: 2;
}
export enum Level {
  Low,
  High,
}
export enum Only {
  One,
}
