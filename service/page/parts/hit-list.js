// Hits as rows of a table, for when there are too many to look at as trees.

import { familyAddress } from "../address.js";
import { h } from "../dom.js";
import { affixes, wordLabel } from "../tree/word.js";
import { number } from "../wording.js";

export function hitList({ results, offset }) {
  const hasRest = results.some(({ witness }) => witness.length > 1);
  const row = (hit, at) =>
    h(
      "tr",
      {},
      h("td.number", {}, h("small", {}, number(offset + at + 1))),
      h("th", { scope: "row" }, h("a", { href: familyAddress(hit) }, wordLabel(hit))),
      h("td", {}, h("bdi", {}, affixes(hit))),
      hasRest &&
        h(
          "td",
          {},
          hit.witness.slice(1).map((word, n) => [n > 0 && ", ", wordLabel(word)]),
        ),
      h("td", {}, hit.resource),
    );
  const names = ["Word", "Adds", hasRest && "Rest of the pattern", "Resource"].filter(Boolean);
  const head = h(
    "tr",
    {},
    h("td"),
    names.map((name) => h("th", { scope: "col" }, name)),
  );
  const table = h(
    "table.listing.dense",
    {},
    h("thead", {}, head),
    h("tbody", {}, results.map(row)),
  );
  return h("div.card.scrolls", {}, table);
}
