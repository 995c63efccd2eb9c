// The box that patterns are typed in: it grows, completes, and marks a fault where it stands.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { completion } from "./completion.js";

const TYPING_PAUSE_MS = 350;

/** With `lines`, each line is a pattern, and Ctrl+Enter sends them. Else the pattern is read out. */
export function queryBox(context, { value = "", action, lines = false }) {
  const { state, signal } = context;
  const field = h("textarea", {
    id: "query",
    role: "combobox",
    rows: 1,
    autofocus: !value,
    "aria-label": lines ? "Patterns, one on each line" : "Pattern",
    "aria-describedby": "reading",
    "aria-expanded": "false",
    placeholder: lines ? "One pattern on each line" : "A word or a pattern",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
  });
  field.value = value;
  // A copy of the text lies under the field. It gives the field its height, and carries the mark.
  const mirror = h("div.mirror", { "aria-hidden": "true" }, `${value} `);
  const reading = h("p.reading", { id: "reading", "aria-live": "polite" });
  const suggestions = completion(field, context);
  let pause;

  /** Returns whether the error was about this box's text. */
  function markFault({ message, query, position }) {
    const parts = lines ? field.value.split("\n") : [field.value];
    const faulty = parts.findIndex((part) => part.normalize() === query?.normalize());
    if (faulty < 0) return false;
    // The server counts code points.
    const characters = [...`${query} `];
    const head = [...parts.slice(0, faulty), characters.slice(0, position).join("")].join("\n");
    const tail = [characters.slice(position).join(""), ...parts.slice(faulty + 1)].join("\n");
    const [token] = /^(?:[\p{L}\p{M}\p{N}_/]+|[^])?/u.exec(tail);
    fill(mirror, head, h("mark", {}, token), `${tail.slice(token.length)} `);
    fill(reading, h("span.error", {}, lines && `Line ${faulty + 1}: `, message));
    field.setAttribute("aria-invalid", "true");
    return true;
  }

  async function readOut() {
    const q = field.value;
    if (lines || !q.trim()) return void fill(reading);
    const parameters = { q, resource: state.resource, syntax: state.syntax };
    try {
      const explanation = await get("explain", parameters, signal);
      if (q === field.value) fill(reading, explanation.reading);
    } catch (error) {
      // Any other failure is reported when the pattern is run.
      if (suggestions.hidden) markFault(error);
    }
  }

  field.addEventListener("input", () => {
    fill(mirror, `${field.value} `);
    fill(reading);
    field.removeAttribute("aria-invalid");
    clearTimeout(pause);
    pause = setTimeout(readOut, TYPING_PAUSE_MS);
  });
  field.addEventListener("keydown", (event) => {
    const sends = lines ? event.ctrlKey || event.metaKey : !event.shiftKey;
    if (event.key !== "Enter" || !sends || event.isComposing || event.defaultPrevented) return;
    event.preventDefault();
    field.form.requestSubmit();
  });
  readOut();
  const submit = h("button.primary", { id: "run" }, action);
  const row = h("div.query-row", {}, h("div.query-box", {}, mirror, field, suggestions), submit);
  return { element: h("div", {}, row, reading), field, markFault };
}
