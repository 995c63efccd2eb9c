// Numbers and names as people read them.

import { h } from "./dom.js";

const languages = new Intl.DisplayNames("en", { type: "language", fallback: "none" });

/** `digits` is the number of decimal places; a missing number is a dash. */
export function number(value, digits = 0) {
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value?.toLocaleString("en", places) ?? "–";
}

/** A share or a mean. A small one keeps three digits, so that it never reads as zero. */
export function decimal(value) {
  if (!value || Math.abs(value) >= 1) return number(value, value ? 2 : 0);
  return value.toLocaleString("en", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

export const figure = (value) => (Number.isInteger(value) ? number : decimal)(value);

export const plural = (count, one, many = `${one}s`) =>
  `${number(count)} ${count === 1 ? one : many}`;

/** Only none reads as 0%, and only all as 100%. */
export function percent(part, whole, digits = 1) {
  const [share, least] = [whole ? (100 * part) / whole : 0, 10 ** -digits];
  if (share > 0 && share < least) return `<${number(least, digits)}%`;
  if (share < 100 && share > 100 - least) return `>${number(100 - least, digits)}%`;
  return `${number(share, digits)}%`;
}

export const wholePercent = (share) => percent(share, 1, 0);

/** The value of an attribute, which may be missing or empty. */
export function valueLabel(value) {
  if (value === null) return h("i", {}, "no value");
  return value === "" ? h("i", {}, "empty") : h("bdi", {}, `${value}`);
}

/** A language is a free label, which is most often a code. */
export function languageName(label) {
  // Browsers take these two codes for Serbian.
  if (["hbs", "sh"].includes(label)) return "Serbo-Croatian";
  try {
    return label ? (languages.of(label) ?? label) : "No language given";
  } catch {
    return label;
  }
}

/** A figure outside its resource's scope is no finding. A dash stays as it is. */
export const starred = (text, isNoFinding) => (isNoFinding && /\d/.test(text) ? `${text}*` : text);
