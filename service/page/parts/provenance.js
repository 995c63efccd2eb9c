// What a count rests on: how much of it is guessed, and whom to cite.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { wholePercent } from "../wording.js";
import { awaiting, withCode } from "./feedback.js";

/** To stand beside a count. `guessed` is the share that rests on guesses, by resource. */
export function guessMark(guessed = {}, resource) {
  const shares = resource ? [guessed[resource]].filter(Boolean) : Object.values(guessed);
  if (!shares.length) return null;
  const most = `${shares.length > 1 ? "up to " : ""}${wholePercent(Math.max(...shares))}`;
  const where = !resource && shares.length === 1 ? ` in ${Object.keys(guessed)[0]}` : "";
  return h("small.guessed", {}, `${most} guessed${where}`);
}

export const guessWarning = ({ warning }) =>
  warning && h("p.note.guesswork", {}, "Warning: ", withCode(warning));

export function citing({ state, signal }) {
  const body = h("div");
  const render = ({ citations, methods }) =>
    citations.map((citation, at) => [h("p", {}, citation), h("blockquote", {}, methods[at])]);
  const ontoggle = () =>
    fill(body, awaiting(get("provenance", { resource: state.resource }, signal), render));
  const summary = h("summary", {}, "Whom to cite, and a sentence for a methods section");
  return h("footer", {}, h("details", { ontoggle }, summary, body));
}
