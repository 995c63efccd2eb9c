// Compare: how often each pattern occurs in each resource.

import { changed, go, searchAddress } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { barChart } from "../parts/bar-chart.js";
import { choice, downloads, form } from "../parts/controls.js";
import { awaiting, notes } from "../parts/feedback.js";
import { heatMap } from "../parts/heat-map.js";
import { queryBox } from "../parts/query-box.js";
import { withResourcePicker } from "../parts/resource-picker.js";
import { abbreviated } from "../patterns.js";
import { number } from "../wording.js";

const MEASURES = [
  ["", "as they are"],
  ["thousand", "per 1,000 lexemes"],
  ["root", "per word that fits the first node"],
];
const DECIMALS = { thousand: 2, root: 3 };

export function countsView(context) {
  const { state, signal, language } = context;
  const { resource, syntax, per } = state;
  const table5 = Object.values(language.pattern_sets.table5);
  const searched = state.q ? [state.q.replace(/\s*\n\s*/g, " ")] : table5;
  const patterns = state.pattern.length ? state.pattern : searched;
  const box = queryBox(context, { value: patterns.join("\n"), action: "Count", lines: true });
  const draft = () => ({
    q: null,
    pattern: box.field.value.split("\n").filter((line) => line.trim()),
  });
  const query = { q: patterns, resource, syntax, per };

  const preset = changed({ q: null, order: null, syntax: null, pattern: table5 });
  return withResourcePicker(
    context,
    draft,
    h(
      "p.lead",
      {},
      "Count patterns across resources, one pattern on each line. Each number leads to its hits.",
    ),
    form(() => go(changed(draft())), box.element),
    h(
      "div.toolbar",
      {},
      choice("Counts", "per", state, MEASURES),
      h("a", { href: preset }, "Use the patterns of Universal Derivations, Table 5"),
      h("span.spacer"),
      downloads("counts/export", query, ["tsv", "xlsx", "latex"]),
    ),
    awaiting(
      get("counts", { ...query, notes: true }, signal),
      (table) => charts(table, state),
      box,
    ),
  );
}

function charts(table, { syntax, per, order }) {
  const cell = ({ resource, counts }, at) => {
    const title = "This resource lacks what the pattern asks about";
    if (counts[at] === null) return h("span", { title }, number(null));
    const href = searchAddress(table.patterns[at], resource, syntax);
    return h("a", { href }, number(counts[at], DECIMALS[per]));
  };
  const chart = (pattern, at) => {
    const bars = table.rows.map((row) => {
      return { labels: [row.resource], value: row.counts[at], figures: [cell(row, at)] };
    });
    return h("section.card", {}, h("h2", { title: pattern }, abbreviated(pattern)), barChart(bars));
  };
  return [
    heatMap(table, Number(order), cell),
    notes(table.notes),
    h("div.tiles", {}, table.patterns.map(chart)),
  ];
}
