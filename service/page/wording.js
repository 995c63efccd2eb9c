// Numbers and names as people read them.

const languages = new Intl.DisplayNames("en", { type: "language", fallback: "none" });

/** `digits` is the number of decimal places; a missing number is a dash. */
export function number(value, digits = 0) {
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value?.toLocaleString("en", places) ?? "–";
}

export const plural = (count, one, many = `${one}s`) =>
  `${number(count)} ${count === 1 ? one : many}`;

export const percent = (part, whole) => `${number(whole ? (100 * part) / whole : 0, 1)}%`;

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
