// Word list: a row for each word that the user pastes, whether it is found or not.

import { changed, go } from "../address.js";
import { send } from "../api.js";
import { h } from "../dom.js";
import { unsent } from "../memory.js";
import { form, textField } from "../parts/controls.js";
import { tableDownloads } from "../parts/downloads.js";
import { awaiting, notes } from "../parts/feedback.js";
import { listing } from "../parts/listing.js";
import { paged, pageOf } from "../parts/pager.js";
import { citing, guessMark, guessWarning } from "../parts/provenance.js";
import { withResourcePicker } from "../parts/resource-picker.js";
import { availableAttributes } from "../parts/suggestions.js";
import { listed } from "../patterns.js";
import { figure, plural } from "../wording.js";

const ROWS_ON_A_PAGE = 200;

export function lookupView(context) {
  const { state, signal } = context;
  const { words = "", show = "", resource } = state;
  const typed = unsent("words", words);
  const oninput = () => (typed.value = field.value);
  const attributes = { id: "words", rows: 6, dir: "auto", spellcheck: "false", oninput };
  const field = h("textarea.words", { ...attributes, "aria-label": "Words" }, typed.value);
  const known = availableAttributes(context).map(({ text }) => text);
  const columns = textField("Columns, if not the usual ones", "show", show, known);
  const draft = () => ({ words: field.value, show: columns.field.value });
  const lines = words.split("\n").filter((line) => line.trim());
  const [word, pos] = [0, 1].map((at) => lines.map((line) => line.split("\t")[at]?.trim() ?? ""));
  const query = { word, pos, resource, show: listed(show) };

  const render = (table) => [
    h(
      "div.toolbar",
      {},
      h("strong.total", { role: "status" }, plural(table.rows.length, "row")),
      `for ${plural(word.length, "word")}`,
      guessMark(table.guessed),
      h("span.spacer"),
      tableDownloads("lookup", query, ["tsv", "xlsx", "latex"], { post: true }),
    ),
    guessWarning(table),
    notes(table.notes),
    rowsOn(pageOf(state), table),
    citing(context),
  ];
  const ask = async () => (await send("POST", "lookup", query, signal)).json();
  return withResourcePicker(
    context,
    draft,
    h("p.lead", {}, "Paste a word on each line, or two columns of words and parts of speech."),
    form(
      () => go(changed(draft())),
      field,
      h("div.toolbar", {}, h("button.primary", { id: "run" }, "Look up"), columns.element),
    ),
    word.length > 0 && awaiting(ask(), render),
  );
}

function rowsOn(page, { columns, rows }) {
  const shown = rows.slice((page - 1) * ROWS_ON_A_PAGE, page * ROWS_ON_A_PAGE);
  const cells = shown.map((row) => columns.map((name) => cell(row[name])));
  const numeric = columns.map((name) => rows.some((row) => typeof row[name] === "number"));
  return paged(page, Math.ceil(rows.length / ROWS_ON_A_PAGE), listing(columns, cells, numeric));
}

function cell(value) {
  if (typeof value === "boolean") return value ? "yes" : h("strong", {}, "no");
  return typeof value === "string" ? h("bdi", {}, value) : figure(value);
}
