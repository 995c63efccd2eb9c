// Bars in a table, so that each has its label and number beside it.

import { h } from "../dom.js";

/** A row has `labels`, a `value`, the `figures` to print, and perhaps a `range` to draw. */
export function barChart(rows, header) {
  const greatest = Math.max(...rows.map(({ value, range }) => range?.[1] ?? value ?? 0)) || 1;
  const whisker = ([low, high]) =>
    h("span.whisker", { "--low": low / greatest, "--high": high / greatest });
  const body = rows.map(({ labels, value, figures, range }) =>
    h(
      "tr",
      {},
      labels.map((label) => h("th", { scope: "row" }, label)),
      figures.map((figure) => h("td.number", {}, figure)),
      h(
        "td.bar",
        { "aria-hidden": "true" },
        range && whisker(range),
        h("div", { "--share": (value ?? 0) / greatest }),
      ),
    ),
  );
  const heading = (text, at) =>
    h("th", { scope: "col", class: at >= rows[0]?.labels.length && "number" }, text);
  const head = header && h("thead", {}, h("tr", {}, header.map(heading), h("td")));
  return h("table.bars", {}, head, h("tbody", {}, body));
}
