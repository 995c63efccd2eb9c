"""Random patterns, each as text and as a plain matcher that tries every placement.

Nothing here uses the package's parser, planner or tests on values.
"""

import operator
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import product

# For each attribute, regular expressions to try. Each is also tried as plain text.
TEXTS = {
    "lemma": [
        "uč", "uc", "UČEL", ".*ost", ".*ость", ".*ательский", "войательский", "ne.*", "a.b",
        r"\w+", r".*\d", r"[^\W\d]+", r"\S+né", r".*\W.*", "(ne)?dom.*", "вой|dom|ab", "^u",
        r"a\.b.*", "el$", "",
        ".*", "ВОЙ.*", "𐐨x", "a_b%", r".*\"}\)", "כתב.*", "किता.*", "ne.+st", "u.{1,3}",
    ],
    "pos": ["NOUN", "VERB", "ADJ", "NUM", "NOUN|ADJ", "VERB|NUM", "AD.", "N.*", "verb", ".*"],
    "id": [r".*\.0", "1.1"],
    "lemid": ["uč#", ".*t#"],
    "parent": ["-1", r".*\.0"],
    "parent/lemma": ["dom", "u.*", ""],
    "parent/pos": ["VERB", "NOUN|ADJ", ".+"],
    "prefix": ["", "ne", ".+"],
    "suffix": ["", "ost", "el|ость", "né", "ne", ".*"],
    "techlemma": ["uč_1", ".*t_1"],
    "feats/Gender": ["Masc", "Masc|Fem", "f.*", ".*"],
    "misc/stats/count": ["3", "m.*"],
    "morph": ["ost", "u."],
    "morph/root": ["uč", "dom", "ost", "во."],
    "morph/suffix": ["ost", ".+"],
    "rel/Rule": ["r1", "r.", r"a\|b", "ř=3"],
    "lang": ["xx", "yy"],
    "resource": ["w.*", "other"],
    "depth": ["1", "[02]"],
}  # fmt: skip
NUMBERS = ["depth", "children", "size", "misc/stats/count"]
LINK_TEXTS = {
    "edge": ["tree", "secondary", "compound", "family", "tree|secondary", "secondary|family", ".*"],
    "Rule": TEXTS["rel/Rule"],
    "Type": ["Derivation", "Comp.*"],
}
COMPARISONS = {
    "=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


@dataclass
class Formula:
    text: str
    holds: Callable
    """Takes a function from an attribute's name to its values."""


@dataclass
class Branch:
    arrow: str
    link: Formula | None
    bounds: tuple | None
    node: "Node"

    @property
    def plain(self):
        return self.arrow == "down" and self.bounds is None

    def neighbours(self, word):
        if self.arrow == "below":
            return descendants(word)
        edges = word.outgoing if self.arrow == "down" else word.incoming
        names_kind = self.link is not None and "edge" in self.link.text
        return list(
            dict.fromkeys(
                other
                for kind, other, attributes in edges
                if (names_kind or kind == "tree")
                and (not self.link or self.link.holds({**attributes, "edge": [kind]}.get))
            )
        )

    def __str__(self):
        link = self.link.text if self.link else ""
        arrows = {
            "below": "->>",
            "up": f"<-[{link}]-" if link else "<-",
            "down": link and f"-[{link}]->",
        }
        match self.bounds:
            case None:
                quantity = ""
            case (0, 0):
                quantity = "!"
            case (least, most):
                quantity = f"{{{least}}}" if least == most else f"{{{least},{most or ''}}}"
        return f"{quantity} {arrows[self.arrow]} {self.node}"


@dataclass
class Node:
    formula: Formula
    branches: list
    name: str = ""

    def __post_init__(self):
        self._known = {}

    def __str__(self):
        branches = f"({','.join(map(str, self.branches))})" if self.branches else ""
        return f"{self.name and self.name + ':'}[{self.formula.text}]{branches}"

    def matches(self, word):
        if word not in self._known:
            self._known[word] = next(self.placements(word), None) is not None
        return self._known[word]

    def placements(self, word):
        """Every choice of a word for each branch; None where a branch needs and has none."""
        if not self.formula.holds(lambda name: values(word, name)):
            return
        options = []
        for branch in self.branches:
            fitting = [other for other in branch.neighbours(word) if branch.node.matches(other)]
            least, most = branch.bounds or (1, None)
            if len(fitting) < least or (most is not None and len(fitting) > most):
                return
            options.append(fitting or [None])
        for chosen in product(*options):
            taken = [w for w, branch in zip(chosen, self.branches, strict=True) if branch.plain]
            if len(set(taken)) == len(taken):
                yield chosen

    def bindings(self, word):
        """Every set of (name, id) that a placement of the whole pattern gives."""
        own = frozenset([(self.name, word.id)] if self.name else [])
        return {
            own.union(*parts)
            for chosen in self.placements(word)
            for parts in product(
                *(b.node.bindings(w) for b, w in zip(self.branches, chosen, strict=True) if w)
            )
        }

    def nameable(self):
        """The nodes that are not under a negation."""
        yield self
        for branch in self.branches:
            if branch.bounds != (0, 0):
                yield from branch.node.nameable()


def descendants(word):
    return [below for child in word.children for below in (child, *descendants(child))]


def values(word, name):
    parent = word.parent
    if name in word.facts:
        return [str(value) for value in word.facts[name]]
    if name.startswith("parent/"):
        return values(parent, name.removeprefix("parent/")) if parent else []
    if name == "morph":
        return word.facts["morph/root"] + word.facts["morph/suffix"]
    if name == "rel/Rule":
        return word.incoming[0][2].get("Rule", []) if parent else []
    if name in ("prefix", "suffix"):
        return [affixes(word)[name == "suffix"]] if parent else []
    ancestors = [word]
    while ancestors[-1].parent:
        ancestors.append(ancestors[-1].parent)
    if name == "size":
        return [str(1 + len(descendants(ancestors[-1])))]
    value = {
        "lemma": word.lemma,
        "pos": word.pos,
        "id": word.id,
        "lemid": word.lemma + "#",
        "parent": parent.id if parent else "-1",
        "depth": len(ancestors) - 1,
        "children": len(word.children),
        "lang": "xx",
        "resource": "world",
    }[name]
    return [] if value is None else [str(value)]


def affixes(word):
    if "Suffix" in word.incoming[0][2]:
        return "", "ost"
    lemma = word.lemma.casefold()
    start, _, size = SequenceMatcher(None, lemma, word.parent.lemma.casefold()).find_longest_match()
    # Each ß is two letters when folded, and belongs to the stem if either of them does.
    owners = [at for at, letter in enumerate(word.lemma) for _ in letter.casefold()]
    head, tail = (owners[start], owners[start + size - 1] + 1) if size else (0, 0)
    return word.lemma[:head].lower(), word.lemma[tail:].lower()


def random_pattern(random, depth=2):
    formula = random.choice([_anything, _tag, _tag, _formula])(random)
    branches = []
    for _ in range(
        random.choice([0, 1, 1, 2, 3, 4] if depth > 1 else [0, 0, 1, 2]) if depth else 0
    ):
        branches.append(_branch(random, depth))
    return Node(formula, branches)


def rival_siblings(random):
    """Branches that compete for the same children."""
    kinds = [_anything, _tag, lambda r: _text_test(r, TEXTS, "lemma"), _formula]
    seeds = [random.randrange(1000) for _ in range(3)]
    branches = []
    for _ in range(random.randint(2, 5)):
        twin = type(random)(random.choice(seeds))
        link = _text_test(twin, LINK_TEXTS, "edge", plain=True) if twin.random() < 0.3 else None
        branches.append(Branch("down", link, None, Node(twin.choice(kinds)(twin), [])))
    return Node(_anything(random), branches)


def _branch(random, depth):
    arrow = random.choice(["down"] * 5 + ["up", "below"])
    link = None
    if arrow != "below" and random.random() < 0.4:
        link = _combined(random, lambda: _link_test(random), 1)
    bounds = random.choice(
        [None] * 7 + [(0, 0), (0, 0), (0, 1), (1, 1), (2, None), (2, 3), (0, None)]
    )
    return Branch(arrow, link, bounds, random_pattern(random, depth - 1))


def _link_test(random):
    name = random.choice(["edge", "edge", "Rule", "Type"])
    return _text_test(random, LINK_TEXTS, name, plain=name == "edge")


def _anything(_random):
    return Formula("", lambda _: True)


def _tag(random):
    return _text_test(random, TEXTS, "pos", plain=True)


def _formula(random):
    def test():
        if random.random() < 0.2:
            return _number_test(random)
        return _text_test(random, TEXTS, random.choice(["lemma"] * 6 + list(TEXTS)))

    return _combined(random, test, 2)


def _combined(random, test, depth):
    form = random.choice(["test", "test", "test", "!", " ", " & ", " | "]) if depth else "test"
    if form == "test":
        return test()
    first, second = (_combined(random, test, depth - 1) for _ in range(2))
    if form == "!":
        return Formula(f"!({first.text})", lambda get: not first.holds(get))
    join = any if form == " | " else all
    text = f"({first.text}){form}({second.text})"
    return Formula(text, lambda get: join(part.holds(get) for part in (first, second)))


def _number_test(random):
    name, symbol = random.choice(NUMBERS), random.choice(list(COMPARISONS))
    number = random.choice([0, 1, 2, 3, 2.5, 12, -1])

    def holds(get):
        return any(COMPARISONS[symbol](float(v), number) for v in get(name) if v != "many")

    return Formula(f"{name}{symbol}{number}", holds)


def _text_test(random, texts, name, plain=False):
    text = random.choice(texts[name])
    symbol = "=" if plain else random.choice(["=", "=", "==", "~"])
    negated = random.random() < 0.2
    flags = "" if plain else random.choice(["", "", "", "%c", "%d", "%cd"])

    def prepared(value):
        if "d" not in flags:
            return value
        return "".join(c for c in unicodedata.normalize("NFD", value) if not _is_mark(c))

    source = re.escape(prepared(text).replace(r"\"", '"')) if symbol == "==" else prepared(text)
    regex = re.compile(source, re.IGNORECASE if "c" in flags else 0)
    find = regex.search if symbol == "~" else regex.fullmatch

    def holds(get):
        found = map(prepared, get(name) or [])
        if r"\w" in source.lower():
            # Python leaves marks out of \w.
            found = ("".join("x" if _is_mark(c) else c for c in value) for value in found)
        return any(map(find, found)) != negated

    return Formula(f'{name}{"!" * negated}{symbol}"{text}"{flags}', holds)


def _is_mark(character):
    return unicodedata.category(character).startswith("M")
