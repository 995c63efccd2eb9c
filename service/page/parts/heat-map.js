// Resources × patterns. Each column is shaded against its own greatest number, and can be sorted.

import { remember } from "../address.js";
import { fill, h, keepingFocus } from "../dom.js";
import { abbreviated } from "../patterns.js";
import { button } from "./controls.js";

/** `order` is a column's number from 1, negative for descending. `cell(row, at)` is its content. */
export function heatMap({ patterns, rows }, order, cell) {
  const table = h("table.heat-map");
  const greatest = patterns.map((_, at) => Math.max(...rows.map(({ counts }) => counts[at] ?? 0)));

  function heading(label, column, title) {
    const first = column === 1 ? column : -column;
    const sort = () => {
      order = order === first ? -first : first;
      remember({ order });
      keepingFocus(draw);
    };
    const direction = Math.abs(order) === column && (order > 0 ? "ascending" : "descending");
    const control = button(label, sort, { id: `sort-${column}`, title });
    return h("th", { scope: "col", "aria-sort": direction }, control);
  }

  function line(row) {
    const cells = row.counts.map((count, at) => {
      const share = count / (greatest[at] || 1);
      return h("td", { "--share": share, class: share > 0.7 && "deep" }, cell(row, at));
    });
    return h("tr", {}, h("th", { scope: "row" }, row.resource), cells);
  }

  function draw() {
    const headings = patterns.map((pattern, at) => heading(abbreviated(pattern), at + 2, pattern));
    const head = h("thead", {}, h("tr", {}, heading("Resource", 1), headings));
    fill(table, head, h("tbody", {}, sorted(rows, order).map(line)));
  }

  draw();
  return h("div.scrolls", {}, table);
}

function sorted(rows, order) {
  if (!order) return rows;
  const [at, sign] = [Math.abs(order) - 2, Math.sign(order)];
  if (at < 0) return rows.toSorted((a, b) => sign * a.resource.localeCompare(b.resource));
  // A count that does not apply comes last either way.
  const key = ({ counts }) => (counts[at] === null ? Number.MAX_VALUE : sign * counts[at]);
  return rows.toSorted((a, b) => key(a) - key(b));
}
