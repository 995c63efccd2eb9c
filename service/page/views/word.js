// Side by side: one lemma's family in several resources, and where they disagree.

import { changed, go } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { unsent } from "../memory.js";
import { form } from "../parts/controls.js";
import { awaiting } from "../parts/feedback.js";
import { withResourcePicker } from "../parts/resource-picker.js";
import { familyCard } from "../tree/family-card.js";
import { plural } from "../wording.js";

export function wordView(context) {
  const { state, signal } = context;
  const lemma = state.lemma ?? (/["[]/.test(state.q) ? undefined : state.q);
  const typed = unsent("lemma", lemma ?? "");
  const field = h("input.large", {
    id: "lemma",
    value: typed.value,
    oninput: () => (typed.value = field.value),
    dir: "auto",
    "aria-label": "Lemma",
    placeholder: "A lemma",
  });
  const draft = () => ({ q: null, lemma: field.value.trim() });
  return withResourcePicker(
    context,
    draft,
    h(
      "p.lead",
      {},
      "See one lemma's family in every resource that has it, and where they disagree.",
    ),
    form(
      () => go(changed(draft())),
      h("div.query-row", {}, field, h("button.primary", {}, "Compare")),
    ),
    lemma && awaiting(get("comparison", { lemma, resource: state.resource }, signal), sideBySide),
  );
}

function sideBySide(versions) {
  if (!versions.length) return h("p.empty", {}, "No chosen resource has this lemma.");
  const resources = new Set(versions.map(({ resource }) => resource));
  const cards = versions.map(({ id, family, disagreements }) => {
    const byWord = Map.groupBy(disagreements, (disagreement) => disagreement.id);
    const remarks = (word) => {
      const found = byWord.get(word.id) ?? [];
      const absences = found.filter(({ difference }) => difference === "missing").length;
      const alone = absences > 0 && absences === resources.size - 1;
      return alone ? h("small.remark", {}, "only here") : found.map(remark);
    };
    const disputed = disagreements.filter(({ difference }) => difference !== "missing");
    const inView = disputed.map((each) => each.id);
    return familyCard(family, { match: id, dashed: false, remarks, inView });
  });
  const key =
    "Under a word: its base or tag in another resource, or “only here” if no other has it. " +
    "Red: the sources differ. “Trees differ”: both sources list one of the two edges.";
  return [
    h(
      "div.toolbar",
      {},
      h("strong.total", { role: "status" }, `In ${plural(resources.size, "resource")}`),
      resources.size > 1 && h("small", {}, key),
    ),
    h("div.side-by-side", {}, cards),
  ];
}

function remark({ resource, difference, bases, tags }) {
  const kind = { missing: "absent", "other tag": "tag" }[difference] ?? "base";
  const origins = bases.map((base, at) => [
    at > 0 && " or ",
    base ? ["from ", h("bdi", {}, base)] : "a root",
  ]);
  const treesOnly = difference === "secondary in the other";
  const texts = {
    absent: "no such word",
    base: origins,
    tag: `tagged ${tags.join(" or ")}`,
  };
  return h(
    "small.remark",
    { class: treesOnly ? "trees" : kind },
    `${resource}: `,
    texts[kind],
    treesOnly && " (trees differ)",
  );
}
