import { injectable } from "typewire";
import type { Filter, Task } from "./task";
import type { TaskList } from "./task-list";

@injectable
export class Page {
  #filter: Filter;

  constructor(
    private readonly list: TaskList,
    private readonly filters: readonly Filter[],
  ) {
    this.#filter = filters[0];
  }

  start(): void {
    const form = document.querySelector("form")!;
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.list.add(String(new FormData(form).get("title")));
      form.reset();
      this.#draw();
    });
    this.#draw();
  }

  #draw(): void {
    const shown = this.list.tasks.filter((task) => this.#filter.keeps(task));
    document.querySelector("nav")!.replaceChildren(...this.filters.map((filter) => this.#button(filter)));
    document.querySelector("ul")!.replaceChildren(...shown.map((task) => this.#row(task)));
  }

  #button(filter: Filter): HTMLElement {
    const button = document.createElement("button");
    button.textContent = filter.label;
    button.ariaPressed = String(filter === this.#filter);
    button.addEventListener("click", () => {
      this.#filter = filter;
      this.#draw();
    });
    return button;
  }

  #row(task: Task): HTMLElement {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: task.done });
    box.addEventListener("change", () => {
      this.list.toggle(task);
      this.#draw();
    });
    const row = document.createElement("li");
    row.appendChild(document.createElement("label")).append(box, " ", task.title);
    return row;
  }
}
