// A family's candidate edges as a list: under each word, the bases that it may have.

import { h } from "../dom.js";
import { wordName } from "./drawing.js";

/** The positions of the edges: word by word down the proposed trees, the likeliest base first. */
export function listOrder({ words, edges }) {
  const proposed = edges.filter((edge) => edge.proposed);
  const bases = new Map(proposed.map(({ base, derived }) => [derived, base]));
  const below = Map.groupBy(words.keys(), (word) => bases.get(word));
  const into = Map.groupBy(edges.keys(), (at) => edges[at].derived);
  const walk = (word) => [
    ...(into.get(word) ?? []).toSorted((a, b) => edges[b].score - edges[a].score),
    ...(below.get(word) ?? []).flatMap(walk),
  ];
  return below.get(undefined).flatMap(walk);
}

export function candidateList(sheet, current, on) {
  const { words, edges } = sheet;
  const row = (at) => {
    const { base, kept, proposed, score, attributes } = edges[at];
    const rule = attributes.Rule?.join(", ");
    return h(
      "button.candidate",
      {
        id: `edge-${at}`,
        role: "checkbox",
        "aria-checked": String(kept),
        "aria-current": at === current && "true",
        tabindex: at === current ? 0 : -1,
        onclick: (event) => on.decide(at, event.shiftKey),
      },
      h("span.base", {}, "from ", wordName(words[base])),
      h("small.why", { title: rule }, rule),
      h("small", {}, proposed && "proposed, ", `${Math.round(100 * score)}%`),
    );
  };
  const byWord = Map.groupBy(listOrder(sheet), (at) => edges[at].derived);
  return [...byWord].map(([word, positions]) => {
    const bases = positions.filter((at) => edges[at].kept).length;
    const state =
      bases > 1 ? h("small.error", {}, `${bases} bases`) : !bases && h("small", {}, "a root");
    return h(
      "fieldset",
      {},
      h("legend", {}, wordName(words[word]), " ", state),
      positions.map(row),
    );
  });
}
