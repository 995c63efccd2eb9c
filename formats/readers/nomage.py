"""Nomage: French nouns whose senses point at the senses of their verbs.

The published file is not well-formed XML (its verbs have unclosed tags and ``val"..."``), so its
few tags are picked out by pattern.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.markup import clean, has_element
from derigraph.formats.parsing.tags import COMMON

_TAG: Final = re.compile(r"<(!--|/?\w+)([^<]*)")
_ATTRIBUTE: Final = re.compile(r"""\b(att|val|id|target)\s*=?\s*(?:"([^"]*)"|'([^']*)')""")


@dataclass
class _NomageEntry:
    line: int | None
    features: dict[str, str] = field(default_factory=dict)
    senses: list[str] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)
    targets: list[tuple[str, str]] = field(default_factory=list)
    """Each sense of a base, with the aspectual class of the sense that points at it."""


def _recognise(source: Source) -> bool:
    return has_element(source, "LexicalEntry") and bool(
        re.search(r"""att\s*=\s*["']writtenForm""", source.opening)
    )


def _read(source: Source, builder: Builder) -> None:
    senses: dict[str, int] = {}
    nouns: list[tuple[int, _NomageEntry]] = []
    for entry in _entries(source):
        if not (lemma := entry.features.get("writtenForm")):
            source.note(Check.INCOMPLETE, "an entry with no writtenForm", entry.line)
            continue
        misc = {"aspectual_class": list(dict.fromkeys(entry.classes))} if entry.classes else {}
        word = builder.entry(COMMON.lexeme(lemma, entry.features.get("POS", ""), **misc))
        senses.update(dict.fromkeys(entry.senses, word))
        nouns.append((word, entry))
    for word, entry in nouns:
        source.line = entry.line
        for target, label in entry.targets:
            # A sense's id is its lemma and a number, so it names a verb that has no entry.
            if target not in senses and (verb := target.rstrip("0123456789")) not in ("", target):
                source.note(
                    Check.ASSUMED, f"the missing sense {excerpt(target)} is taken for a verb"
                )
                senses[target] = builder.word(COMMON.lexeme(verb, "verb"))
            if target in senses:
                known = attributes(Suffix=entry.features.get("affix", ""), SemanticLabel=label)
                builder.relate(senses[target], word, known, may_repeat=True)
            else:
                source.note(Check.DANGLING, f"the sense {excerpt(target)}")


def _entries(source: Source) -> Iterator[_NomageEntry]:
    entry, previous = None, ""
    for name, values in _tags(source):
        if name == "LexicalEntry":
            if entry:
                yield entry
            entry = _NomageEntry(source.line)
        elif entry is None:
            continue
        elif name == "/LexicalEntry":
            yield entry
            entry = None
        elif name == "Sense":
            entry.senses.append(values.get("id", ""))
        elif name == "SenseRelation":
            entry.targets.append((values.get("target", ""), "".join(entry.classes[-1:])))
        elif name == "feat" and previous == "AspectualClass":
            entry.classes.append(values.get("val", ""))
        elif name == "feat" and values.get("att") in ("POS", "writtenForm", "affix"):
            entry.features.setdefault(values["att"], values.get("val", ""))
        previous = name
    if entry:
        raise source.error("the file ends inside an entry", "It may be cut short. Get it again.")


def _tags(source: Source) -> Iterator[tuple[str, dict[str, str]]]:
    lines: list[str] = []
    size, in_comment = 0, False
    for line in source.all_lines():
        lines.append(line)
        size += len(line) + 1
        limits.XML_SIZE.check(size, source.path, source.line)
        if not line.rstrip().endswith(">"):
            continue
        for name, rest in (tag.groups() for tag in _TAG.finditer(" ".join(lines))):
            if in_comment or name == "!--":
                in_comment = "-->" not in rest
            else:
                found = _ATTRIBUTE.findall(rest)
                yield name, {key: clean(html.unescape(one or other)) for key, one, other in found}
        in_comment = in_comment and "-->" not in line.rpartition("<!--")[2]
        lines, size = [], 0


FORMAT: Final = Format("nomage", _recognise, _read)
