// The address bar holds the whole state of the page, so that a paper can cite it.

import { queryString } from "./api.js";

const LISTS = ["resource", "pattern"];

export function currentState() {
  const parameters = new URLSearchParams(location.search);
  const lists = LISTS.map((name) => [name, parameters.getAll(name)]);
  return { ...Object.fromEntries(parameters), ...Object.fromEntries(lists) };
}

/** The address of the present state with some changes. Any change leads back to the first page. */
export const changed = (changes) => queryString({ ...currentState(), page: null, ...changes });

export const searchAddress = (q, resource, syntax) => queryString({ q, resource, syntax });

export const familyAddress = ({ resource, id }) => queryString({ view: "family", resource, id });

export function go(address) {
  history[address === location.search ? "replaceState" : "pushState"](null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Record a change that the page has already shown. */
export function remember(changes) {
  history.replaceState(null, "", queryString({ ...currentState(), ...changes }));
}

/** Call `show` now and whenever the state changes, by a link or by the browser's history. */
export function followAddress(show) {
  addEventListener("popstate", () => show(currentState()));
  addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='?']");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(link.getAttribute("href"));
    scrollTo(0, 0);
  });
  show(currentState());
}
