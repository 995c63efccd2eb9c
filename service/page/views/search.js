// Search: a pattern, and a drawn family for each hit.

import { changed, go, searchAddress } from "../address.js";
import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { button, checkbox, choice, downloads, form } from "../parts/controls.js";
import { awaiting, notes } from "../parts/feedback.js";
import { guide } from "../parts/guide.js";
import { hitList } from "../parts/hit-list.js";
import { queryBox } from "../parts/query-box.js";
import { withResourcePicker } from "../parts/resource-picker.js";
import { equals } from "../patterns.js";
import { familyCard } from "../tree/family-card.js";
import { legend, showsDashed } from "../tree/legend.js";
import { number, plural } from "../wording.js";

const [TREES_ON_A_PAGE, ROWS_ON_A_PAGE] = [10, 100];
const LAYOUTS = [
  ["", "trees"],
  ["list", "a list"],
];
const ORDERS = [
  ["", "as stored"],
  ["lemma", "lemma"],
  ["-children", "most children"],
  ["-size", "largest family"],
  ["size", "smallest family"],
  ["-depth", "deepest"],
];
const SAMPLES = [["", "all hits"], ...["10", "100", "1000"].map((n) => [n, `${n} at random`])];

export function searchView(context) {
  const { state, signal } = context;
  const box = queryBox(context, { value: state.q, action: "Search" });
  const draft = () => ({ q: box.field.value });
  const oldSyntax = (on) => go(changed({ ...draft(), syntax: on ? "derisearch1" : null }));
  const search = form(
    () => go(changed(draft())),
    box.element,
    (!state.q || state.syntax) &&
      checkbox("DeriSearch 1 syntax", Boolean(state.syntax), oldSyntax, "syntax"),
  );
  if (!state.q?.trim()) return withResourcePicker(context, draft, search, guide(context));

  const { q, resource, syntax, sort, sample, seed } = state;
  const query = { q, resource, syntax, sort, sample, seed };
  const page = Math.max(1, parseInt(state.page, 10) || 1);
  const families = state.layout !== "list";
  const limit = families ? TREES_ON_A_PAGE : ROWS_ON_A_PAGE;
  const paging = { offset: (page - 1) * limit, limit, families };
  const answer = get("query", { ...query, ...paging }, signal);
  const render = (found) => [
    toolbar(context, query, found),
    notes(found.notes),
    found.total ? hits(state, found, page) : nothingFound(state, oldSyntax),
  ];
  return withResourcePicker(context, draft, search, awaiting(answer, render, box));
}

function toolbar(context, query, { total }) {
  const { state, signal } = context;
  const panel = h("div");
  const opener = (label, content) => {
    const control = button(label, () => {
      const opens = control.ariaExpanded !== "true";
      for (const other of bar.querySelectorAll("[aria-expanded]")) other.ariaExpanded = "false";
      control.ariaExpanded = String(opens);
      fill(panel, opens && content());
    });
    control.ariaExpanded = "false";
    return control;
  };
  const cypher = ({ text }) => h("pre.card", {}, text);
  const { q, resource, syntax } = query;
  const bar = h(
    "div.toolbar",
    {},
    h("strong.total", { role: "status" }, plural(total, "hit")),
    choice("Sort", "sort", state, ORDERS),
    choice("Show", "sample", state, SAMPLES),
    choice("as", "layout", state, LAYOUTS),
    state.sample && h("a", { href: changed({ seed: Number(state.seed ?? 0) + 1 }) }, "Draw again"),
    h("span.spacer"),
    h(
      "div.toolbar",
      {},
      downloads("query/export", query, ["tsv", "xlsx"]),
      opener("Cypher", () => awaiting(get("explain", { q, resource, syntax }, signal), cypher)),
      opener("Examples", () => guide(context)),
    ),
  );
  return [bar, panel];
}

function hits(state, found, page) {
  const listed = Math.min(found.total, state.sample ?? found.total);
  const credits = found.citations.map((text) => h("p", {}, text));
  return [
    state.layout === "list" ? hitList(found) : trees(state, found),
    pager(page, Math.ceil(listed / found.limit)),
    h("footer", {}, h("details", {}, h("summary", {}, "Whom to cite for these data"), credits)),
  ];
}

function trees(state, { results, families }) {
  const card = ({ id, witness, named, family }) =>
    familyCard(families[family], { match: id, witness, named, dashed: showsDashed(state) });
  const witness = results.some((hit) => hit.witness.length > 1);
  return [legend(state, { witness }), results.map(card)];
}

function pager(page, pages) {
  const link = (label, to) =>
    to >= 1 && to <= pages && to !== page
      ? h("a", { href: changed({ page: to }) }, label)
      : h("span.absent", {}, label);
  const here = h("span", {}, `Page ${number(page)} of ${number(pages)}`);
  const links = [link("First", 1), link("Previous", page - 1), here, link("Next", page + 1)];
  return (
    (pages > 1 || page > 1) && h("nav.pager", { "aria-label": "Pages" }, links, link("Last", pages))
  );
}

/** Text with no brackets or quotes was probably meant as one word. */
function nothingFound({ q, resource, syntax }, oldSyntax) {
  const loosely = `[${equals("lemma", q.trim())}%cd]`;
  const retry = /["[]/.test(q)
    ? !syntax && button("Read the pattern as DeriSearch 1 did", () => oldSyntax(true))
    : h(
        "a",
        { href: searchAddress(loosely, resource) },
        "Try it as one word, ignoring case and diacritics",
      );
  return h("p.empty", {}, "No word fits. ", retry);
}
