import { injectable } from "typewire";
import type { Task, TaskStore } from "../task";

@injectable({ singleton: true, fallback: true })
export class MemoryStore implements TaskStore {
  #tasks: readonly Task[] = [];

  load(): Task[] {
    return [...this.#tasks];
  }

  save(tasks: readonly Task[]): void {
    this.#tasks = tasks;
  }
}
