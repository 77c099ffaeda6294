export interface Thing {
  text: string;
}
export interface Holder {
  thing: Thing;
}
export interface Box<T> {
  text: string;
  content?: T;
}
