// The little of the browser that the page uses. The package is compiled without the DOM's declarations, so that
// nothing else can come to lean on them.

export interface PageEvent {
  readonly key: string;
  readonly buttons: number;
  readonly clientX: number;
  readonly clientY: number;
  readonly deltaY: number;
  preventDefault(): void;
}

export interface Element {
  textContent: string;
  value: string;
  hidden: boolean;
  readonly classList: { toggle(name: string, on: boolean): void };
  setAttribute(name: string, value: string): void;
  append(child: Element | string): void;
  replaceChildren(): void;
  addEventListener(type: string, listener: (event: PageEvent) => void, options?: { passive: boolean }): void;
  getBoundingClientRect(): { left: number; top: number; width: number; height: number };
}

interface Canvas extends Element {
  getContext(kind: "2d"): { font: string; measureText(text: string): { width: number } };
}

declare const document: {
  getElementById(id: string): Element;
  createElementNS(namespace: string, tag: string): Element;
};

export function byId(id: string): Element {
  return document.getElementById(id);
}

/** A string among `children` becomes a text node, never markup. */
export function fill(element: Element, children: readonly (Element | string)[]): Element {
  element.replaceChildren();
  for (const child of children) element.append(child);
  return element;
}

type Maker = (
  tag: string,
  attributes: Record<string, string | number>,
  children?: readonly (Element | string)[],
) => Element;

function maker(namespace: string): Maker {
  return (tag, attributes, children = []) => {
    const element = document.createElementNS(namespace, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return fill(element, children);
  };
}

export const html: Maker = maker("http://www.w3.org/1999/xhtml");
export const svg: Maker = maker("http://www.w3.org/2000/svg");

const ruler = (html("canvas", {}) as Canvas).getContext("2d");

export function textWidth(text: string, font: string): number {
  ruler.font = `${font} system-ui, sans-serif`;
  return ruler.measureText(text).width;
}
