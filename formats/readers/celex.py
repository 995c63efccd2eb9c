"""CELEX's lemma files for Dutch, English and German: fields between backslashes, one a tree."""

import re
from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source
from derigraph.formats.parsing import segmentation
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.segmentation import INTERFIX, PREFIX, ROOT, SUFFIX, Morpheme
from derigraph.formats.parsing.tags import Tagset

_TAGS: Final = Tagset(
    B="ADV", C="CCONJ", D="DET", I="INTJ", O="PRON", P="ADP", Q="NUM", F="X", R="X"
)
_IMMEDIATE: Final = {12: 8, 13: 8, 21: 11}
"""The place of the immediate segments, by that of the tree: in Dutch, German and English."""
_LINE: Final = re.compile(r"\d+\\[^\\]+\\")
_TOKEN: Final = re.compile(r"\(([^()\[\],]*)\)\[([^\[\]]*)\]|\(|\)(?:\[([^\[\]]*)\])?")


class _Constituent(NamedTuple):
    text: str
    tag: str
    children: tuple["_Constituent", ...] = ()

    @property
    def is_stem(self) -> bool:
        """An affix's tag says what it attaches to, as in ``N|V.``."""
        return "|" not in self.tag

    def leaves(self) -> Iterator["_Constituent"]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.leaves()


class _CelexEntry(NamedTuple):
    word: int
    tree: _Constituent
    segments: list[str]


def tree_place(line: str) -> int | None:
    """Which field, from 0, holds the bracketed tree."""
    fields = enumerate(line.split("\\"))
    return next((at for at, text in fields if at > 1 and text[:1] == "(" and ")[" in text), None)


def has_layout(source: Source) -> bool:
    """Whether the lines are numbered and split by backslashes, and some hold a tree."""
    return mostly(source.sample, _LINE.match) and any(map(tree_place, source.first_lines))


def read(source: Source, builder: Builder) -> None:
    """Read the lemmas, and link each to the lemmas that are its immediate stems."""
    entries: dict[str, _CelexEntry] = {}
    for line in source.lines():
        if not _LINE.match(line) or not (fields := line.split("\\"))[1].strip():
            source.note(Check.MALFORMED, f"expected number\\lemma\\..., not {excerpt(line)}")
        elif (known := entries.get(fields[0])) is None:
            entries[fields[0]] = _entry(source, builder, fields, tree_place(line))
        elif builder.lexemes[known.word].lemma != fields[1].strip():
            source.note(Check.REPEATED_ID, f"the id {fields[0]} is used twice")
    stems = _Stems(builder, list(entries.values()))
    for entry in entries.values():
        stems.link(entry)
    analysed = (entry for entry in entries.values() if entry.tree.text)
    segmentation.group_by_root(builder, {e.word: _morphemes(e.tree.leaves()) for e in analysed})


def _entry(source: Source, builder: Builder, fields: list[str], place: int | None) -> _CelexEntry:
    lemma, misc = fields[1].strip(), {ORIGINAL_ID: fields[0]}
    tree, segments = _Constituent("", ""), []
    if place:
        misc[segmentation.SEGMENTATION] = fields[place]
        tree = _parse(source, fields[place])
        immediate = next((text for text in fields[2:place] if "+" in text), "")
        segments = (fields[_IMMEDIATE[place]] if place in _IMMEDIATE else immediate).split("+")
    morphs = segmentation.locate_morphs(lemma, _morphemes(tree.leaves()))
    lexeme = _TAGS.lexeme(lemma, tree.tag, **misc)._replace(morphs=morphs)
    return _CelexEntry(builder.word(lexeme, fields[0]), tree, segments)


def _parse(source: Source, text: str) -> _Constituent:
    limits.MORPHEMES.check(text.count("("), source.path, source.line)
    stack: list[list[_Constituent]] = [[]]
    leaves, tag, balanced = [], "", text.count("(") == text.count(")")
    for token in _TOKEN.finditer(text):
        tag = token[2] or token[3] or ""
        if token[0] == "(":
            stack.append([])
        elif token[1] is not None:
            leaves.append(_Constituent(token[1].strip(), tag))
            stack[-1].append(leaves[-1])
        elif len(stack) > 1:
            children = tuple(stack.pop())
            stack[-1].append(_Constituent("".join(child.text for child in children), tag, children))
    if balanced and len(stack) == len(stack[0]) == 1:
        return stack[0][0]
    source.note(Check.BRACKETS, excerpt(text))
    return _Constituent("".join(leaf.text for leaf in leaves), tag.partition("|")[0], tuple(leaves))


def _morphemes(nodes: Iterable[_Constituent]) -> tuple[Morpheme, ...]:
    def kind(node: _Constituent) -> str:
        # The dot in an affix's tag is its own place among the stems: N|V. or V|.N or N|N.N
        before, _, after = node.tag.partition("|")[2].partition(".")
        if node.is_stem:
            return ROOT
        return SUFFIX if not after.strip("x") else INTERFIX if before.strip("x") else PREFIX

    return tuple(Morpheme(node.text, kind(node)) for node in nodes)


class _Stems:
    """Finds the lemma that a stem stands for: by its tree, or else by its spelling and tag."""

    def __init__(self, builder: Builder, entries: list[_CelexEntry]) -> None:
        self._builder = builder
        self._words: dict[_Constituent | tuple[str, str], list[int]] = {}
        for word, tree, segments in entries:
            lemma = builder.lexemes[word].lemma
            # A Dutch or German verb is listed as its infinitive, and compounded as its stem.
            stem = re.sub("e?n$", "", lemma) if tree.tag == "V" else lemma
            names = {lemma, stem, tree.text, "".join(segments)} - {""}
            for key in (tree, *((name, tree.tag) for name in names)):
                self._words.setdefault(key, []).append(word)

    def link(self, entry: _CelexEntry) -> None:
        children = entry.tree.children
        segments = entry.segments if len(entry.segments) == len(children) else [""] * len(children)
        found = [
            self._find(child, segment, entry.word)
            for child, segment in zip(children, segments, strict=True)
            if child.is_stem
        ]
        known = segmentation.affixes_added(
            _morphemes(child for child in children if not child.is_stem)
        )
        if len(found) > 1:
            self._builder.compound_of([words[0] for words in found if words], entry.word, known)
        elif found:
            for base in found[0]:
                self._builder.relate(base, entry.word, known)

    def _find(self, stem: _Constituent, segment: str, derived: int) -> list[int]:
        for key in (stem, (segment, stem.tag), (stem.text, stem.tag), (segment or stem.text, "")):
            words = self._words.get(key, [])[: segmentation.MOST_HOMONYMS]
            if others := [word for word in words if word != derived]:
                return others
        inner = [child for child in stem.children if child.is_stem]
        return self._find(inner[0], "", derived) if len(inner) == 1 else []


FORMAT: Final = Format("celex", has_layout, read)
