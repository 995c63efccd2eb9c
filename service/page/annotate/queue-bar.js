// The order of the queue, how far the work has come, and a way to any family.

import { changed, go } from "../address.js";
import { h } from "../dom.js";
import { number } from "../wording.js";

const ORDERS = { doubtful: "most doubtful first", random: "random, for evaluation" };

export function queueBar({ file, families }, order = "doubtful") {
  const done = families.filter(({ annotated }) => annotated).length;
  const options = Object.entries(ORDERS).map(([value, text]) =>
    h("option", { value, selected: value === order }, text),
  );
  const reorder = ({ target }) => go(changed({ order: target.value, family: null }));
  const names = h("datalist", { id: "families" });
  const finder = h("input", {
    list: "families",
    placeholder: "Go to a family",
    "aria-label": "Go to a family",
    onfocus: () => names.replaceChildren(...families.map(({ name }) => new Option(name))),
    onchange: () => {
      const found = families.find(({ name }) => name.includes(finder.value));
      if (found) go(changed({ family: found.id }));
    },
  });
  return [
    h("label", {}, "Order", h("select", { id: "order", onchange: reorder }, options)),
    finder,
    names,
    h("span.spacer"),
    h(
      "span",
      { id: "progress" },
      `${number(done)} of ${number(families.length)} confirmed in `,
      h("code", {}, file),
    ),
  ];
}
