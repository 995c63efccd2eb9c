// The order of the queue, how far the work has come, and the families that have been worked on.

import { changed, go } from "../address.js";
import { h } from "../dom.js";
import { number, plural } from "../wording.js";

const ORDERS = { doubtful: "most doubtful first", random: "random, for estimates" };

export function orderMenu({ order }) {
  const options = Object.entries(ORDERS).map(([value, text]) =>
    h("option", { value, selected: value === order }, text),
  );
  const reorder = ({ target }) => go(changed({ order: target.value, family: null }));
  return h("label", {}, "Order", h("select", { id: "order", onchange: reorder }, options));
}

export function progress({ file, families }) {
  const count = (key) => families.filter((entry) => entry[key]).length;
  return [
    `${number(count("annotated"))} of ${number(families.length)} confirmed in `,
    h("code", {}, file),
    count("drawn") > 0 && ` · ${number(count("drawn"))} drawn at random`,
    count("draft") > 0 && [" · ", h("mark", {}, plural(count("draft"), "draft"))],
  ];
}

export function familyLists({ families }) {
  const list = (title, entries) =>
    entries.length > 0 && [
      h("p.lead", {}, `${title} (${number(entries.length)})`),
      h("ul.families", { "aria-label": title }, entries.map(item)),
    ];
  const item = ({ id, name, annotated, draft }) =>
    h(
      "li",
      {},
      h("a", { href: changed({ family: id }) }, h("bdi", {}, name)),
      annotated && draft && h("small", {}, " changed since it was confirmed"),
    );
  const drafts = families.filter(({ draft }) => draft);
  const confirmed = families.filter(({ annotated, draft }) => annotated && !draft);
  if (!drafts.length && !confirmed.length) return h("p.empty", {}, "None yet.");
  return [list("Drafts", drafts), list("Confirmed", confirmed)];
}
