// A forest, drawn from left to right. The browser lays the boxes out, so no two can overlap;
// the wires between them are drawn afterwards, from where the boxes fell.

import { fill, h, svg } from "../dom.js";

const FORK = 12;
const CORNER = 7;
const BOW = 34;

/**
 * A node is {box, label, children, wire}. An arc is {from, to, wire} between two boxes.
 * A wire is {class, title, onclick, arrow}; `arrow` is "forwards", "backwards" or absent.
 */
export function diagram(roots, arcs) {
  const wires = svg("svg.wires", { "aria-hidden": "true" });
  const element = h("div.diagram", {}, wires, branches(roots));
  let curves = [];
  new ResizeObserver(() => {
    curves = arcs.map(({ from, to, wire }) => draw(curve(place(from), place(to)), wire));
    fill(wires, curves, roots.map(elbows));
    // Siblings share a stretch of wire, where the heavy one must lie on top.
    wires.append(...wires.querySelectorAll(".matched"));
  }).observe(element);
  const lightArcs = ({ target }) =>
    curves.forEach((drawn, at) => {
      drawn.classList.toggle("lit", arcs[at].from.contains(target) || arcs[at].to.contains(target));
    });
  for (const name of ["pointerover", "focusin"]) element.addEventListener(name, lightArcs);
  return element;
}

function branches(nodes) {
  const rows = nodes.map(({ box, label, children }) => [
    h("div.edge-label", { "aria-hidden": "true" }, label),
    h("div.subtree", {}, box, children.length > 0 && branches(children)),
  ]);
  return h("div.branches", {}, rows);
}

function place(box) {
  const { offsetLeft: left, offsetTop: top, offsetWidth: width, offsetHeight: height } = box;
  return { left, right: left + width, y: top + height / 2 };
}

function elbows({ box, children }) {
  return children.map((child) => [
    draw(elbow(place(box), place(child.box)), child.wire),
    elbows(child),
  ]);
}

function elbow(from, to) {
  const fork = from.right + FORK;
  const rise = to.y - from.y;
  const corner = Math.min(CORNER, Math.abs(rise));
  const turn = `V${to.y - Math.sign(rise) * corner} Q${fork},${to.y} ${fork + corner},${to.y}`;
  return {
    path: `M${from.right},${from.y} H${fork} ${turn} H${to.left}`,
    // Siblings share the rest, where a click could mean any of them.
    own: `M${fork + CORNER},${to.y} H${to.left}`,
    backwards: [from.right, from.y, 1],
    forwards: [to.left, to.y, -1],
  };
}

/** From side to side, a little off the middle, where the tree's own wires run. */
function curve(from, to) {
  const side = (box, other, y) => (box.left > other.right ? [box.left, y, -1] : [box.right, y, 1]);
  const [x1, y1, out] = side(from, to, from.y + 8);
  const [x2, y2, back] = side(to, from, to.y - 8);
  const bow = BOW + Math.min(BOW, Math.abs(y2 - y1) / 8);
  const path = `M${x1},${y1} C${x1 + out * bow},${y1} ${x2 + back * bow},${y2} ${x2},${y2}`;
  return { path, forwards: [x2, y2, back] };
}

function draw(shape, wire = {}) {
  const [x, y, side] = shape[wire.arrow] ?? [];
  return svg(
    "g.wire",
    { class: wire.class, onclick: wire.onclick },
    wire.title && svg("title", {}, wire.title),
    wire.onclick && svg("path.target", { d: shape.own ?? shape.path }),
    svg("path.line", { d: shape.path }),
    side && svg("path.head", { d: `M${x},${y} l${7 * side},-3.5 v7 z` }),
  );
}
