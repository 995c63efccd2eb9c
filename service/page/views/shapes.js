// Shapes: the small subtrees that are most frequent in each resource.

import { searchAddress } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { barChart } from "../parts/bar-chart.js";
import { choice } from "../parts/controls.js";
import { awaiting } from "../parts/feedback.js";
import { guessMark, guessWarning } from "../parts/provenance.js";
import { chosenResources, withResourcePicker } from "../parts/resource-picker.js";
import { number } from "../wording.js";

const SIZES = [
  ["2", "2 words"],
  ["", "3 words"],
  ["4", "4 words"],
];
const SHOWN = 10;

export function shapesView(context) {
  const { state, signal } = context;
  const tile = ({ name }) => {
    const bar = ({ pattern, label, count }) => ({
      labels: [h("code", { title: pattern }, label)],
      value: count,
      figures: [h("a", { href: searchAddress(pattern, name) }, number(count))],
    });
    const render = (shapes) =>
      shapes.length
        ? [guessMark(shapes[0].guessed, name), barChart(shapes.map(bar))]
        : h("p.empty", {}, "No tree is so large.");
    const shapes = get("shapes", { resource: name, size: state.size, top: SHOWN }, signal);
    return h("section.card", {}, h("h2", {}, name), awaiting(shapes, render));
  };
  return withResourcePicker(
    context,
    () => ({}),
    h(
      "p.lead",
      {},
      "The most frequent subtrees of each resource, by the number of words that head one.",
    ),
    h("div.toolbar", {}, choice("Size", "size", state, SIZES)),
    h(
      "p.key",
      {},
      "V(N,A) is a verb with a noun and an adjective as children; D is an adverb. " +
        "_ is a word with no tag, and X one that its source tags X: unknown, or of no other class.",
    ),
    awaiting(get("provenance", { resource: state.resource }, signal), guessWarning),
    h("div.tiles", {}, chosenResources(context).map(tile)),
  );
}
