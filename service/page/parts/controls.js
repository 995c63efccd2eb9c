// Small controls that several views share.

import { changed, go } from "../address.js";
import { apiAddress } from "../api.js";
import { h } from "../dom.js";

/** A menu that sets one name in the address. `options` are [value, label] pairs. */
export function choice(label, name, state, options) {
  const current = state[name] ?? "";
  const known = options.some(([value]) => value === current);
  const items = [...options, ...(known ? [] : [[current, current]])].map(([value, text]) =>
    h("option", { value, selected: value === current }, text),
  );
  const onchange = (event) => go(changed({ [name]: event.target.value }));
  return h("label", {}, label, h("select", { id: name, onchange }, items));
}

export function checkbox(label, checked, onchange, id) {
  const attributes = { type: "checkbox", id, checked };
  const box = h("input", { ...attributes, onchange: () => onchange(box.checked) });
  return h("label.check", {}, box, label);
}

export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/** A form that does not leave the page. */
export function form(submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h("form", { onsubmit }, children);
}

const FORMAT_NAMES = { tsv: "TSV", xlsx: "Excel", latex: "LaTeX" };

export function downloads(path, parameters, formats) {
  const links = formats.map((format) =>
    h("a", { href: apiAddress(path, { ...parameters, format }) }, FORMAT_NAMES[format]),
  );
  return h("span.downloads", {}, "Download", links);
}
