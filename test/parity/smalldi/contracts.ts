export interface Command {
  run(): string;
}

export const built: string[] = [];
