// The key to a drawn tree, with the switch for its dashed edges.

import { changed, go } from "../address.js";
import { h } from "../dom.js";
import { checkbox } from "../parts/controls.js";

export const showsDashed = (state) => state.dashed !== "no";

export function legend(state, { witness }) {
  const toggle = (on) => go(changed({ dashed: on ? null : "no", page: state.page }));
  return h(
    "div.legend",
    {},
    h("span.word.match", {}, "match"),
    witness && h("span.word.witness", {}, "rest of the pattern"),
    checkbox("Secondary and compound edges (dashed)", showsDashed(state), toggle, "dashed"),
    h("span.keys", {}, "In a tree: arrows move, Enter gives details, Space folds"),
  );
}
