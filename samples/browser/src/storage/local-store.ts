import { injectable } from "typewire";
import type { Task, TaskStore } from "../task";

const KEY = "tasks";

/** A browser that blocks site data throws on the mere mention of `localStorage`. */
function hasLocalStorage(): boolean {
  try {
    return Boolean(localStorage);
  } catch {
    return false;
  }
}

@injectable({ singleton: true, when: hasLocalStorage })
export class LocalStore implements TaskStore {
  load(): Task[] {
    return JSON.parse(localStorage.getItem(KEY) ?? "[]") as Task[];
  }

  save(tasks: readonly Task[]): void {
    localStorage.setItem(KEY, JSON.stringify(tasks));
  }
}
