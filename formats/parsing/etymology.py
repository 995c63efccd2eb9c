"""What the etymology templates of the English Wiktionary say about how a word is formed.

``{{af|en|un-|kind}}`` becomes the base *kind* with ``Prefix=un``.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from derigraph.formats.parsing.builder import attributes
from derigraph.formats.parsing.formation import by_hyphens, split_circumfix
from derigraph.formats.parsing.markup import clean
from derigraph.formats.parsing.segmentation import INFIX, INTERFIX, PREFIX, ROOT, SUFFIX
from derigraph.model.identity import without_stress
from derigraph.model.network import TYPE, Attributes

_SHORT_NAMES: Final = {
    short: name
    for name, shorts in {
        "affix": "af, afeq, surf, surface analysis, surface etymology",
        "suffix": "suf",
        "prefix": "pre",
        "confix": "con",
        "compound": "com",
        "univerbation": "univ",
        "back-formation": "back-form, backform, backformation, back formation, bf",
        "clipping": "clip, clipping of",
        "reduplication": "rdp, redup",
    }.items()
    for short in shorts.split(", ")
}
_ONE_BASE: Final = {
    # The part of speech that each implies for its base.
    "deverbal": "verb", "denominal": "noun", "back-formation": "", "clipping": "",
    "reduplication": "", "from": "",
}  # fmt: skip
_UNMARKED_AFFIXES: Final[dict[str, Callable[[int], list[str]]]] = {
    # These leave the hyphens out, so the type of each of n arguments follows from its place.
    "suffix": lambda n: [ROOT, *[SUFFIX] * (n - 1)],
    "prefix": lambda n: [*[PREFIX] * max(n - 1, 1), ROOT],
    "confix": lambda n: [PREFIX, *[ROOT] * (n - 2), SUFFIX],
    "circumfix": lambda n: [PREFIX, *[ROOT] * (n - 2), SUFFIX],
    "infix": lambda n: [ROOT, *[INFIX] * (n - 1)],
}
_MARKED_AFFIXES: Final = ("affix", "compound", "blend", "univerbation")
_ZERO: Final = ("∅", "Ø")
_LANGUAGE: Final = re.compile(r"([a-z]{2,3}(?:-[A-Za-z]{2,4}){0,2})(?::|>(?=.*>))")
_LINK: Final = re.compile(r"\[\[([^\[\]|]*)(?:\|[^\[\]]*)?\]\]")
_INTERWIKI: Final = re.compile(r"(?:\[\[)?:?(?:w|wikipedia|s|species):(?:[a-z]{2,3}:)?")
_MODIFIER: Final = re.compile(r"<(pos|id|alt):([^<>]*)>")
_KEYWORDS_WITHOUT_COLON: Final = frozenset((
    "from", "af", "afeq", "der", "inh", "bor", "lbor", "slbor", "obor", "ubor", "calque",
    "influence",
))  # fmt: skip


class EtymologyPart(NamedTuple):
    """A base or an affix. The text of a base in another language, or of one left out, is empty."""

    text: str
    type: str
    pos: str = ""
    id: str = ""
    """Which etymology or sense of a base is meant."""


class Etymology(NamedTuple):
    """One account of how a word is formed."""

    template: str
    parts: tuple[EtymologyPart, ...]

    @property
    def bases(self) -> list[EtymologyPart]:
        """The parts that are words of the entry's own language."""
        return [part for part in self.parts if part.type == ROOT and part.text]

    @property
    def outer_affix(self) -> str:
        """What decides the part of speech: ``-ness``; ``un-`` if no suffix does; or nothing."""
        if self.parts[-1].type == SUFFIX:
            return f"-{self.parts[-1].text}"
        return f"{self.parts[0].text}-" if self.parts[0].type == PREFIX else ""

    def relation(self, plain: Callable[[str], str]) -> Attributes:
        """The attributes of its relations. ``plain`` takes a dictionary's marks off an affix."""
        affixes = {
            kind: "+".join(
                plain(part.text)
                for part in self.parts
                if part.type == kind and part.text and part.text not in _ZERO
            )
            for kind in (PREFIX, SUFFIX, INTERFIX, INFIX)
        }
        if sum(part.type == ROOT for part in self.parts) > 1:
            affixes[TYPE] = "Univerbisation" if self.template == "univerbation" else "Compounding"
        elif not any(affixes.values()) and any(part.text in _ZERO for part in self.parts):
            affixes[TYPE] = "Conversion"
        elif not (affixes[PREFIX] or affixes[SUFFIX] or affixes[INFIX]):
            # With one root and nothing to join it to, Tagalog -um- stands inside it.
            affixes[INFIX] = affixes.pop(INTERFIX)
        is_process = self.template in {*_ONE_BASE, "blend", "univerbation"} - {"from"}
        process = self.template if is_process else ""
        return attributes(Process=process, Provenance="etymology", **affixes)


def etymologies(
    word: str, language: str, templates: Sequence[tuple[str, Mapping[str, str]]]
) -> list[Etymology]:
    """The formations of ``word`` within its own language, from templates' names and arguments.

    After the first, a template may describe the base rather than the word, as may one marked
    ``nocat``. Such a one counts only if it begins and ends as the word does.
    """
    found: list[Etymology] = []
    for name, arguments in templates:
        for etymology in _parse(name, arguments, language):
            is_own = not found and "nocat" not in arguments
            if etymology.bases and etymology not in found and (is_own or _spells(etymology, word)):
                found.append(etymology)
    return found


def etymology_ids(templates: Sequence[tuple[str, Mapping[str, str]]]) -> list[str]:
    """The names by which other entries point at this etymology."""
    keys = {"etymid": "2", "etymon": "id", "ety": "id"}
    return [
        arguments[key] for name, arguments in templates if (key := keys.get(name, "")) in arguments
    ]


def linked_word(text: str) -> str:
    """The word that an argument or a list's item links to, without glosses and markup."""
    return clean(_LINK.sub(r"\1", text).partition("<")[0].partition("#")[0].partition("//")[0])


def _parse(name: str, arguments: Mapping[str, str], language: str) -> Iterator[Etymology]:
    numbered = {
        int(key): text for key, text in arguments.items() if re.fullmatch(r"[0-9]{1,2}", key)
    }
    terms = [numbered.get(place, "").strip() for place in range(1, max(numbered, default=0) + 1)]
    if terms and terms[0].startswith("+"):  # {{surf|+suf|en|kind|ness}}
        name = terms.pop(0)[1:]
    if not terms or terms[0] != language:
        return
    if name not in ("etymon", "ety"):
        if name != "from":  # As a template of its own, it names an older form of the word.
            yield _etymology(name, terms[1:], arguments, language)
        return
    # {{etymon|en|:af|un-|kind|:inh|enm:unkinde}}: each keyword takes the terms that follow it.
    terms[0] = ":from"
    starts = [
        at for at, term in enumerate(terms) if term[:1] == ":" or term in _KEYWORDS_WITHOUT_COLON
    ]
    for start, end in pairwise([*starts, len(terms)]):
        keyword = terms[start].removeprefix(":").partition("<")[0]
        yield _etymology(keyword, terms[start + 1 : end], {}, language)


def _etymology(
    name: str, terms: list[str], arguments: Mapping[str, str], language: str
) -> Etymology:
    name = name.removesuffix("+")
    name = _SHORT_NAMES.get(name, name)
    if name in _ONE_BASE:
        terms, types = terms[:1], [ROOT]
    elif len(terms) < 2:
        return Etymology(name, ())
    elif name in _UNMARKED_AFFIXES:
        types = _UNMARKED_AFFIXES[name](len(terms))
    elif name in _MARKED_AFFIXES:
        terms = [term for at, term in enumerate(terms, 1) if term or f"alt{at}" in arguments]
        types = [""] * len(terms)
    else:
        return Etymology(name, ())
    parts: list[EtymologyPart] = []
    for place, (term, kind) in enumerate(zip(terms, types, strict=False), 1):
        given = {key: arguments.get(f"{key}{place}", "") for key in ("pos", "id", "alt", "lang")}
        given["pos"] = _ONE_BASE.get(name) or given["pos"]
        parts += _parts(term, kind, given | dict(_MODIFIER.findall(term)), language)
    if len(parts) > len(terms):  # The halves of a circumfix go to either side of the base.
        parts.sort(key=lambda part: {PREFIX: 0, SUFFIX: 2}.get(part.type, 1))
    return Etymology(name, tuple(parts) if name in _ONE_BASE or len(parts) > 1 else ())


def _parts(
    term: str, kind: str, given: Mapping[str, str], language: str
) -> Iterator[EtymologyPart]:
    """The base or affix in an argument; or both halves of a circumfix."""
    if elsewhere := _INTERWIKI.match(term):
        # The link is to Wikipedia's "George Orwell", but the base is the "Orwell" that is shown.
        term = given["alt"] or term[elsewhere.end() :].removesuffix("]]").rpartition("|")[2]
    text = linked_word(term)
    # Both la:pars and la>pars>sense name their language.
    named = _LANGUAGE.match(text)
    is_own = (named[1] if named else given["lang"] or language) == language
    text, _, sense = text[named.end() if named else 0 :].partition(">")
    # A link may lead to a section: light#Adjective, or light#Etymology 2.
    section = term.partition("<")[0].partition("#")[2].replace("_", " ").lower()
    for piece in split_circumfix(text):
        bare, marked = by_hyphens(piece)
        its_kind = marked if kind in ("", ROOT) or piece != text else kind
        if its_kind == ROOT and (not is_own or bare.startswith("*")):
            bare = ""
        pos, name = given["pos"] or section, given["id"] or sense or section
        yield EtymologyPart(bare.strip("^*-"), its_kind, pos, name)


def _spells(etymology: Etymology, word: str) -> bool:
    first, last, whole = (
        without_stress(text).casefold()
        for text in (etymology.parts[0].text, etymology.parts[-1].text, word)
    )
    return len(etymology.parts) > 1 and whole.startswith(first[:2]) and whole.endswith(last[-2:])
