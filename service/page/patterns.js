// Writing patterns on the user's behalf.

/** A test for exactly this text. Quotes have no escape for a backslash, but a regex has. */
export function equals(attribute, value) {
  if (!value.includes("\\")) return `${attribute}=="${value.replaceAll('"', '\\"')}"`;
  const hex = (character) => `\\x${character.charCodeAt(0).toString(16)}`;
  return `${attribute}="${value.replace(/[\\"^$.|?*+()[\]{}]/g, hex)}"`;
}

/** The shape of a word's subtree: parts of speech, and with `affixes` what each word adds. */
export function subtreePattern(lexeme, childrenOf, affixes) {
  const write = (word, attributes) => {
    const tests = attributes.filter((name) => word[name]).map((name) => equals(name, word[name]));
    const below = affixes ? ["pos", "prefix", "suffix"] : ["pos"];
    const branches = childrenOf(word).map((child) => write(child, below));
    return `[${tests.join(" ")}]${branches.length ? `(${branches.join(", ")})` : ""}`;
  };
  return write(lexeme, ["pos"]);
}

/** For a table's heading: VERB(NOUN, NOUN). Only a node that is just a tag is shortened. */
export const abbreviated = (pattern) => pattern.replace(/\[pos==?"([A-Z]+)"\]/g, "$1");

/** The names in a list of attributes or measures. */
export const listed = (text) => text.split(/[\s,]+/).filter(Boolean);
