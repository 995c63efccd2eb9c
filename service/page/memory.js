// What the page remembers besides its address, for as long as it is open.

const drafts = new Map();
const sections = new Map();

/** What was typed into a field and not sent. It outlives a redraw, until the address has other text. */
export function unsent(name, sent) {
  const key = JSON.stringify(sent);
  if (drafts.get(name)?.key !== key) drafts.set(name, { key, value: sent });
  return drafts.get(name);
}

export const forgetUnsent = () => drafts.clear();

export const rememberSection = (view, state) => sections.set(view, state);

/** Resources that the user chooses hold for every section. */
export function rememberResources(resource) {
  for (const [view, state] of sections) sections.set(view, { ...state, resource, page: null });
}

const hasOwnSubject = ({ view, q, lemma, words, first }) =>
  (view === "counts" && !q) || lemma || words || first;

/** A section as it was left. It takes over a new pattern, unless it has a subject of its own. */
export function sectionState(view, { q, resource, syntax }) {
  const left = sections.get(view);
  if (!left) return { q, resource, syntax };
  if (!q || q === left.q || hasOwnSubject(left)) return left;
  return { ...left, q, resource, syntax, page: null, group: null, name: null };
}
