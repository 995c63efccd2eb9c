// Building elements. Text always goes in as text, so no lemma can become markup.

/** h("a.chip", {href, onclick}, "text", child). A false or missing value is left out. */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  return build(document.createElement(tag), classes, attributes, children);
}

export function svg(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return build(element, classes, attributes, children);
}

/** Replace what an element holds. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

// The control that had the keyboard may come back only with a later rebuild, once its data is here.
let awaitedId = "";

/** Run something that rebuilds part of the page, and leave the keyboard where it was. */
export function keepingFocus(rebuild) {
  const id = document.activeElement === document.body ? awaitedId : document.activeElement.id;
  rebuild();
  const control = id && document.getElementById(id);
  if (control) control.focus({ preventScroll: true });
  awaitedId = control ? "" : id;
}

function build(element, classes, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === undefined || value === null) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  if (classes.length) element.classList.add(...classes);
  return fill(element, children);
}
