// The page's behaviour: search, click to focus, and back to the overview.
import { FILLS, indexOf, nodeNotes } from "../model";
import type { Node, Picture } from "../model";
import { camera } from "./camera";
import { byId, fill, html } from "./dom";
import { draw } from "./drawing";
import type { Drawing } from "./drawing";
import { around, overview } from "./excerpt";
import type { Excerpt } from "./excerpt";
import { allProblems, details, item } from "./panel";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describe({ nodes, problems }: Picture): void {
  const injectables = nodes.filter((node) => node.kind === "injectable").length;
  byId("summary").textContent = `${counted(injectables, "injectable")}, ${counted(problems.length, "problem")}`;
  const lifetimes = Object.keys(FILLS).filter((name) => name !== "other");
  const swatches = lifetimes.map((name) => html("span", { class: name }, [name]));
  fill(byId("legend"), swatches);
}

function status({ nodes }: Picture, excerpt: Excerpt, chosen: Node | undefined): string {
  const shown = `${excerpt.nodes.length} of ${counted(nodes.length, "node")}`;
  if (chosen) return `${shown}${excerpt.partial ? ", the nearest to" : ", around"} ${chosen.name}`;
  return excerpt.partial ? `${shown}. Search, or click one, to see others.` : "Click a node to focus on it.";
}

function matches(node: Node, query: string): boolean {
  const text = [node.name, ...node.provides, nodeNotes(node), node.place].join(" ").toLowerCase();
  return query.split(/\s+/).every((word) => text.includes(word));
}

export function start(): void {
  const picture: Picture = JSON.parse(byId("picture").textContent);
  const index = indexOf(picture);
  const [search, scene, panel] = ["search", "scene", "panel"].map(byId);
  const lens = camera(byId("canvas"), scene);
  const listed = picture.nodes.toSorted(
    (a, b) =>
      Number(!a.problems.length) - Number(!b.problems.length) || a.name.localeCompare(b.name, "en", { numeric: true }),
  );
  const items = new Map(listed.map((node) => [node, item(node, node.place ?? nodeNotes(node), show)]));
  const query = (): string => search.value.trim().toLowerCase();
  let drawing: Drawing;

  function filter(): void {
    for (const [node, element] of items) element.hidden = !matches(node, query());
    for (const [node, { element }] of drawing.nodes) element.classList.toggle("unmatched", !matches(node, query()));
  }

  function show(chosen?: Node): void {
    const excerpt = chosen ? around(index, [chosen.id]) : overview(picture, index);
    drawing = draw(picture, index, excerpt);
    fill(scene, [...drawing.edges, ...[...drawing.nodes.values()].map(({ element }) => element)]);
    for (const [node, { element }] of drawing.nodes) {
      element.classList.toggle("focused", chosen ? node === chosen : picture.focus.includes(node.id));
      element.addEventListener("click", () => lens.dragged() || show(node));
    }
    for (const [node, element] of items) element.classList.toggle("focused", node === chosen);
    const sections = chosen ? details(picture, index, chosen, show) : allProblems(picture);
    fill(panel, sections).hidden = !sections.length;
    byId("status").textContent = status(picture, excerpt, chosen);
    const centre = chosen ?? (excerpt.partial ? excerpt.nodes[0] : undefined);
    lens.frame(drawing.size, centre && drawing.nodes.get(centre)!.box);
  }

  function reset(): void {
    search.value = "";
    show();
    filter();
  }

  search.addEventListener("input", filter);
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") reset();
    if (key !== "Enter") return;
    const found = listed.filter((node) => matches(node, query()));
    if (found.length) show(found.find((node) => node.name.toLowerCase() === query()) ?? found[0]);
  });
  byId("overview").addEventListener("click", reset);
  describe(picture);
  fill(byId("list"), [...items.values()]);
  show();
}
