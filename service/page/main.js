// The search page: shows the view that the address names.

import { followAddress } from "./address.js";
import { get, queryString } from "./api.js";
import { fill, h, keepingFocus } from "./dom.js";
import { errorMessage } from "./parts/feedback.js";
import { countsView } from "./views/counts.js";
import { familyView } from "./views/family.js";
import { groupsView } from "./views/groups.js";
import { resourcesView } from "./views/resources.js";
import { searchView } from "./views/search.js";
import { shapesView } from "./views/shapes.js";
import { wordView } from "./views/word.js";

const VIEWS = {
  search: { label: "Search", render: searchView },
  counts: { label: "Compare", render: countsView },
  groups: { label: "Groups", render: groupsView },
  shapes: { label: "Shapes", render: shapesView },
  word: { label: "Side by side", render: wordView },
  resources: { label: "Resources", render: resourcesView },
  family: { render: familyView },
};

const main = document.getElementById("view");
let catalogue;
let leaving = new AbortController();

async function show(state) {
  // Aborting a request also stops its query on the server.
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const name = Object.hasOwn(VIEWS, state.view) ? state.view : "search";
  fill(document.getElementById("sections"), sectionLinks(name, state));
  const subject = state.q ?? state.lemma ?? VIEWS[name].label;
  document.title = subject ? `${subject} · Derigraph` : "Derigraph";
  try {
    catalogue ??= await loadCatalogue(signal);
    const view = catalogue.resources.length ? VIEWS[name].render : emptyStore;
    keepingFocus(() => fill(main, view({ state, signal, ...catalogue })));
  } catch (error) {
    if (!signal.aborted) fill(main, errorMessage(error));
  }
}

async function loadCatalogue(signal) {
  const [resources, language] = await Promise.all([
    get("resources", {}, signal),
    get("language", {}, signal),
  ]);
  return { resources, language };
}

function sectionLinks(current, { q, resource, syntax }) {
  return Object.entries(VIEWS).map(([view, { label }]) => {
    const href = queryString({ view: view === "search" ? null : view, q, resource, syntax });
    const here = view === current && "page";
    return label && h("a", { href, id: `to-${view}`, "aria-current": here }, label);
  });
}

function emptyStore() {
  const command = h("code", {}, "derigraph load FILE");
  return h(
    "p.note",
    {},
    "The store holds no resource yet. Run ",
    command,
    ", then reload this page.",
  );
}

followAddress(show);
