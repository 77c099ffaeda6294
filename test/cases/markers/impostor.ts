export function inject<T>(): string {
  return "not ours";
}

export function injectable<C>(target: C, _context?: unknown): void {
  console.log("their decorator ran");
}
