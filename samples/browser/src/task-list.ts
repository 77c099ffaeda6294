import { injectable } from "typewire";
import type { Task, TaskStore } from "./task";

@injectable({ singleton: true })
export class TaskList {
  readonly tasks: Task[];

  constructor(private readonly store: TaskStore) {
    this.tasks = store.load();
  }

  add(title: string): void {
    this.tasks.push({ title, done: false });
    this.store.save(this.tasks);
  }

  toggle(task: Task): void {
    task.done = !task.done;
    this.store.save(this.tasks);
  }
}
