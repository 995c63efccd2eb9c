// Walking a drawn tree with the arrow keys. The whole tree is one stop for Tab.

/** The box that a key leads to from this one, if any. */
export function neighbour(box, key) {
  const subtree = box.parentElement;
  const siblings = [...subtree.parentElement.querySelectorAll(":scope > .subtree")];
  const parent = subtree.parentElement.closest(".subtree")?.firstElementChild;
  const step = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (step) {
    const next = siblings[siblings.indexOf(subtree) + step]?.firstElementChild;
    return next ?? (parent && neighbour(parent, key));
  }
  if (key === "ArrowLeft") return parent;
  if (key === "ArrowRight") return subtree.querySelector(".subtree")?.firstElementChild;
}

export function makeTabStop(tree, box) {
  tree.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
  box.tabIndex = 0;
}
