// What may come next in a pattern, from the query language's tables and from what the data has.

const OPEN_CONDITION = /(-?)\[((?:"(?:\\.|[^"\\])*"|[^\][\n"])*)("[^"\n]*)?$/u;
const CLOSED_PARTS = /^(?:\[(?:"(?:\\.|[^"\\])*"|[^\]"])*\]|"(?:\\.|[^"\\])*"|-(?!\[)|[^["-])*/u;

/** The attributes that some of these resources have values for, each with its meaning. */
export function availableAttributes({ language, resources }) {
  const meanings = new Map(language.attributes.map(({ name, meaning }) => [name, meaning]));
  const present = new Set(resources.flatMap(({ attributes }) => attributes));
  const names = new Set([...meanings.keys(), ...present].filter((name) => present.has(name)));
  return [...names].map((text) => ({ text, meaning: meanings.get(text) }));
}

/** `typed` is what a suggestion replaces, at the end of the text before the caret. */
export function suggest(before, catalogue) {
  const open = OPEN_CONDITION.exec(before.replace(CLOSED_PARTS, ""));
  if (!open) return { typed: "", options: [] };
  const [, onEdge, condition, quoted] = open;
  if (quoted) {
    const attribute = /([^\s&|!(=~]+)\s*[!=~]+\s*$/.exec(condition)?.[1];
    const options = values(attribute, catalogue).map((text) => ({ text, after: '"' }));
    return startingWith(quoted.slice(1).split("|").at(-1), options);
  }
  const [, typed] = /(?:^|[\s&|!(])([\p{L}\p{N}_/]*)$/u.exec(condition) ?? [];
  if (typed === undefined) return { typed: "", options: [] };
  const attributes = onEdge ? edgeKeys(catalogue) : availableAttributes(catalogue);
  const found = startingWith(typed, attributes);
  if (!attributes.some(({ text }) => text === typed)) return found;
  const tests = catalogue.language.operators.map(({ name, meaning }) => {
    return { text: typed + name, meaning };
  });
  return { typed, options: [...tests, ...found.options] };
}

function startingWith(typed, options) {
  const fits = ({ text }) => text !== typed && text.toLowerCase().startsWith(typed.toLowerCase());
  return { typed, options: options.filter(fits) };
}

function edgeKeys({ resources }) {
  const keys = new Set(["edge", ...resources.flatMap((resource) => resource.edge_keys)]);
  return [...keys].map((text) => ({ text }));
}

function values(attribute, { resources }) {
  const of = {
    pos: (resource) => Object.keys(resource.tags),
    edge: (resource) => Object.keys(resource.edges),
    lang: (resource) => resource.lang,
    resource: (resource) => resource.name,
  };
  const name = attribute?.replace("parent/", "");
  return Object.hasOwn(of, name) ? [...new Set(resources.flatMap(of[name]))].filter(Boolean) : [];
}
