// The edges that are not part of a tree: secondary bases, compounds' sources, split families.

const NAMES = {
  secondary: { base: "also from", derived: "also gives" },
  compound: { base: "made from", derived: "part of" },
  family: { base: "split from", derived: "split from" },
};

/** For each word's id, its links: {edge, other, name, incoming, outside}. */
export function linksByWord({ lexemes, outside, edges }) {
  const words = new Map([...lexemes, ...outside].map((word) => [word.id, word]));
  const strangers = new Set(outside);
  const links = edges
    .filter(({ kind }) => kind !== "tree")
    .flatMap((edge) =>
      [
        ["derived", "base"],
        ["base", "derived"],
      ].map(([here, there]) => {
        const other = words.get(edge[there]);
        const name = NAMES[edge.kind][there];
        const incoming = there === "base";
        return { id: edge[here], edge, other, name, incoming, outside: strangers.has(other) };
      }),
    );
  return Map.groupBy(links, ({ id }) => id);
}
