// Waiting, failing and warning.

import { fill, h, keepingFocus } from "../dom.js";

export const errorMessage = (error) => h("p.error", { role: "alert" }, error.message);

export const notes = (texts) => texts.map((text) => h("p.note", {}, "Note: ", text));

/** A place that shows `render(answer)` once it has come. A faulty pattern is marked in `box`. */
export function awaiting(answer, render, box) {
  const place = h("div.answer", { "aria-busy": "true" }, h("p.working", {}, "Working…"));
  answer
    .then((value) => keepingFocus(() => fill(place, render(value))))
    .catch((error) => {
      if (error.name === "AbortError") return;
      fill(place, !box?.markFault(error) && errorMessage(error));
    })
    .finally(() => place.removeAttribute("aria-busy"));
  return place;
}
