// A plain table of records.

import { h } from "../dom.js";

/** `rows` are lists of cells; the first names its row. `numeric` says which columns align right. */
export function listing(header, rows, numeric = []) {
  const alignment = (at) => numeric[at] && "number";
  const heading = (text, at) => h("th", { scope: "col", class: alignment(at) }, text);
  const cell = (content, at) =>
    at ? h("td", { class: alignment(at) }, content) : h("th", { scope: "row" }, content);
  const body = rows.map((cells) => h("tr", {}, cells.map(cell)));
  const head = h("thead", {}, h("tr", {}, header.map(heading)));
  return h("div.card.scrolls", {}, h("table.listing.dense", {}, head, h("tbody", {}, body)));
}
