// Pan and zoom. Panning is the browser's own scrolling, so touch and scroll bars work as usual.

import { fill, h } from "../dom.js";
import { button } from "../parts/controls.js";

const STEP = 1.25;
const [SMALLEST, READABLE, LARGEST] = [0.1, 0.85, 3];

export function viewport() {
  const stage = h("div.stage");
  const extent = h("div.extent", {}, stage);
  const element = h("div.viewport", {}, extent);
  let scale = 1;

  /** The scale at which all of the drawing is in view. */
  function fitting() {
    const height = parseFloat(getComputedStyle(element).maxHeight);
    return Math.min(1, element.clientWidth / stage.offsetWidth, height / stage.offsetHeight);
  }

  function measure() {
    extent.style.width = `${stage.offsetWidth * scale}px`;
    extent.style.height = `${stage.offsetHeight * scale}px`;
  }

  /** The point (x, y) of the viewport stays where it is. */
  function zoom(factor, x = element.clientWidth / 2, y = element.clientHeight / 2) {
    const before = scale;
    const [left, top] = [element.scrollLeft + x, element.scrollTop + y];
    scale = Math.min(LARGEST, Math.max(Math.min(SMALLEST, fitting()), scale * factor));
    stage.style.scale = scale;
    measure();
    element.scrollTo((left * scale) / before - x, (top * scale) / before - y);
  }

  /** Scroll so that a box is at these coordinates of the window, or else well in view. */
  function bring(box, to) {
    const now = box.getBoundingClientRect();
    const frame = element.getBoundingClientRect();
    const x =
      to?.x ?? Math.min(now.x + element.scrollLeft, frame.right - now.width - frame.width / 4);
    const y = to?.y ?? frame.y + (frame.height - now.height) / 2;
    element.scrollBy(now.x - x, now.y - y);
  }

  const onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { x, y } = element.getBoundingClientRect();
    zoom(STEP ** -Math.max(-1, Math.min(1, event.deltaY / 40)), event.x - x, event.y - y);
  };
  element.addEventListener("wheel", onwheel, { passive: false });
  element.addEventListener("pointerdown", ({ target, pointerId, pointerType }) => {
    const onBackground = target !== element && !target.closest("button, a, .wire");
    if (pointerType === "mouse" && onBackground) element.setPointerCapture(pointerId);
  });
  element.addEventListener("pointermove", ({ pointerId, pointerType, movementX, movementY }) => {
    const dragging = pointerType === "mouse" && element.hasPointerCapture(pointerId);
    if (dragging) element.scrollBy(-movementX, -movementY);
  });

  const controls = [
    button("−", () => zoom(1 / STEP), { "aria-label": "Zoom out", title: "Zoom out (Ctrl+wheel)" }),
    button("+", () => zoom(STEP), { "aria-label": "Zoom in", title: "Zoom in (Ctrl+wheel)" }),
    button("Fit", () => zoom(fitting() / scale)),
  ];
  const show = (content) => {
    fill(stage, content);
    measure();
  };
  /** Once the viewport is on the page: shrink a little if that helps, and have this box in view. */
  const openOn = (box) => {
    const observer = new ResizeObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => {
        zoom(Math.max(READABLE, Math.min(1, element.clientWidth / stage.offsetWidth)), 0, 0);
        bring(box);
      });
    });
    observer.observe(stage);
  };
  return { element, controls, show, bring, openOn };
}
