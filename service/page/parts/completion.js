// The list of suggestions under a query box.

import { fill, h } from "../dom.js";
import { suggest } from "./suggestions.js";

/** Returns the list. While it is open it takes the arrows, Escape, and Enter or Tab on an option. */
export function completion(field, catalogue) {
  const id = `${field.id}-suggestions`;
  const list = h("ul.suggestions", {
    id,
    role: "listbox",
    "aria-label": "Suggestions",
    hidden: true,
  });
  let found = { typed: "", options: [] };
  let active = -1;

  function show(suggestions, at) {
    [found, active] = [suggestions, at];
    fill(list, found.options.map(option)).hidden = !found.options.length;
    field.setAttribute("aria-expanded", String(!list.hidden));
    field.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
    list.children[active]?.scrollIntoView({ block: "nearest" });
  }

  function option({ text, meaning }, at) {
    const onmousedown = (event) => {
      event.preventDefault();
      accept(at);
    };
    const attributes = {
      id: `${id}-${at}`,
      role: "option",
      "aria-selected": String(at === active),
    };
    return h("li", { ...attributes, onmousedown }, h("code", {}, text), h("small", {}, meaning));
  }

  function accept(at) {
    const { text, after = "" } = found.options[at];
    const caret = field.selectionStart;
    const end = field.value.startsWith(after, caret) ? caret + after.length : caret;
    field.setRangeText(text + after, caret - found.typed.length, end, "end");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  const close = () => show({ typed: "", options: [] }, -1);
  const moveTo = (at) => show(found, at < 0 ? found.options.length - 1 : at % found.options.length);

  field.addEventListener("input", () => {
    const suggestions = suggest(field.value.slice(0, field.selectionStart), catalogue);
    // Inside a finished pattern, Enter must still run it.
    const atEnd = field.selectionStart === field.value.length;
    show(suggestions, suggestions.typed && atEnd ? 0 : -1);
  });
  field.addEventListener("keydown", (event) => {
    if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) close();
    if (list.hidden || event.isComposing) return;
    if (event.key === "ArrowDown") moveTo(active + 1);
    else if (event.key === "ArrowUp") moveTo(active - 1);
    else if (event.key === "Escape") close();
    else if (["Enter", "Tab"].includes(event.key) && active >= 0) accept(active);
    else return;
    event.preventDefault();
  });
  for (const name of ["blur", "click"]) field.addEventListener(name, close);
  field.setAttribute("aria-controls", id);
  return list;
}
