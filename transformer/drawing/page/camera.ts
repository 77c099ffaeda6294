// Pan by dragging and zoom by the wheel.
import type { Element } from "./dom";
import type { Box } from "./drawing";

const MARGIN = 20;
/** Below this scale names cannot be read, so a drawing that has a centre is cut off instead. */
const READABLE = 0.75;

export interface Camera {
  /** Shows a whole drawing, or as much around `centre` as can be read. */
  frame(size: Box, centre?: Box): void;
  /** Whether the last press moved the drawing, and so was no click. */
  dragged(): boolean;
}

export function camera(canvas: Element, scene: Element): Camera {
  let view = { x: 0, y: 0, scale: 1 };
  let press = { clientX: 0, clientY: 0, view };
  let dragged = false;
  const move = (x: number, y: number, scale: number): void => {
    view = { x, y, scale };
    scene.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  };

  canvas.addEventListener("pointerdown", ({ clientX, clientY }) => {
    press = { clientX, clientY, view };
    dragged = false;
  });
  canvas.addEventListener("pointermove", ({ buttons, clientX, clientY }) => {
    if (buttons !== 1) return;
    const [right, down] = [clientX - press.clientX, clientY - press.clientY];
    dragged ||= Math.hypot(right, down) > 4;
    if (dragged) move(press.view.x + right, press.view.y + down, view.scale);
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const { left, top } = canvas.getBoundingClientRect();
      const [x, y] = [event.clientX - left, event.clientY - top];
      const scale = Math.min(3, Math.max(0.03, view.scale * Math.exp(-event.deltaY / 500)));
      move(x - ((x - view.x) * scale) / view.scale, y - ((y - view.y) * scale) / view.scale, scale);
    },
    { passive: false },
  );

  const frame = (size: Box, centre?: Box): void => {
    const { width, height } = canvas.getBoundingClientRect();
    const fit = Math.min(1.2, (width - 2 * MARGIN) / size.width, (height - 2 * MARGIN) / size.height);
    const scale = centre ? Math.max(fit, READABLE) : fit;
    /** The offset that centres the drawing if it fits, else the one nearest to centring `middle` that wastes no room. */
    const offset = (room: number, extent: number, middle = 0): number =>
      extent * scale <= room - MARGIN
        ? (room - extent * scale) / 2
        : Math.min(MARGIN, Math.max(room - MARGIN - extent * scale, room / 2 - middle * scale));
    move(offset(width, size.width, centre?.x), offset(height, size.height, centre?.y), scale);
  };
  return { frame, dragged: () => dragged };
}
