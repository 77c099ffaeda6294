export interface Task {
  readonly title: string;
  done: boolean;
}

export interface TaskStore {
  load(): Task[];
  save(tasks: readonly Task[]): void;
}

export interface Filter {
  readonly label: string;
  keeps(task: Task): boolean;
}
