// Groups: the hits of a pattern, counted by the values of some attributes.

import { changed, go, searchAddress } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { barChart } from "../parts/bar-chart.js";
import { downloads, form } from "../parts/controls.js";
import { awaiting, notes } from "../parts/feedback.js";
import { queryBox } from "../parts/query-box.js";
import { withResourcePicker } from "../parts/resource-picker.js";
import { availableAttributes } from "../parts/suggestions.js";
import { equals, narrowed } from "../patterns.js";
import { number, percent, plural } from "../wording.js";

const EXAMPLE = '[pos="NOUN"] <- [pos="VERB"]';

export function groupsView(context) {
  const { state, signal } = context;
  const { q = EXAMPLE, by = "suffix", resource, syntax } = state;
  const box = queryBox(context, { value: q, action: "Count" });
  const field = h("input", {
    id: "by",
    value: by,
    list: "attributes",
    required: true,
    spellcheck: "false",
  });
  const options = availableAttributes(context).map(({ text }) => h("option", { value: text }));
  const draft = () => ({ q: box.field.value, by: field.value });
  const query = { q, by: by.split(/[\s,]+/), resource, syntax };

  const render = (groups) => {
    const rows = groups.rows.map(({ values, count }) => ({
      labels: values.map(valueLabel),
      value: count,
      figures: [hitsLink(query, groups.by, values, count), percent(count, groups.total)],
    }));
    const cut = rows.length < groups.groups ? `; the ${rows.length} largest are shown` : "";
    return [
      h(
        "div.toolbar",
        {},
        h("strong.total", { role: "status" }, plural(groups.total, "hit")),
        `in ${plural(groups.groups, "group")}${cut}`,
        h("span.spacer"),
        downloads("groups/export", query, ["tsv", "xlsx", "latex"]),
      ),
      notes(groups.notes),
      rows.length > 0 && h("div.card.scrolls", {}, barChart(rows, [...groups.by, "hits", "share"])),
    ];
  };
  const hint = h(
    "small",
    {},
    "One attribute or several. For another node, write n:[…] and group by n.pos.",
  );
  return withResourcePicker(
    context,
    draft,
    h(
      "p.lead",
      {},
      "Count the hits of a pattern by suffix, rule, part of speech or any other attribute.",
    ),
    form(
      () => go(changed(draft())),
      box.element,
      h("div.toolbar", {}, h("label", {}, "Group by", field), hint),
      h("datalist", { id: "attributes" }, options),
    ),
    awaiting(get("groups", query, signal), render, box),
  );
}

function valueLabel(value) {
  if (value === null) return h("i", {}, "no value");
  return value === "" ? h("i", {}, "empty") : h("bdi", {}, `${value}`);
}

/** A group leads to its hits where a test on the first node picks out exactly those. */
function hitsLink({ q, resource, syntax }, by, values, count) {
  const test = (value, at) =>
    typeof value === "number" ? `${by[at]}=${value}` : equals(by[at], value);
  const testable = !syntax && !values.includes(null) && !by.some((name) => name.includes("."));
  const pattern = testable && narrowed(q, values.map(test));
  return pattern
    ? h("a", { href: searchAddress(pattern, resource) }, number(count))
    : number(count);
}
