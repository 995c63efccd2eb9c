// How a word, and the edge that leads to it, are written. <bdi> keeps right-to-left text in order.

import { h } from "../dom.js";

export const wordLabel = ({ lemma, pos }) => [
  h("bdi.lemma", {}, lemma),
  pos && " ",
  pos && h("span.pos", { "data-pos": pos }, pos),
];

export const affixes = ({ prefix, suffix }) =>
  [prefix && `${prefix}-`, suffix && `-${suffix}`].filter(Boolean).join("…");

export function edgeLabel(word) {
  const rule = (word.relation.Rule ?? word.relation.SemanticLabel ?? []).join(", ");
  return [h("bdi.affix", {}, affixes(word)), h("bdi.rule", { title: rule }, rule)];
}
