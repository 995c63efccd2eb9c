"""plWordNet's own XML: lexical units, and numbered relations between them."""

import re
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.formation import INFERRED, relate_by_convention
from derigraph.formats.parsing.markup import clean, has_element, records
from derigraph.formats.parsing.tags import Tagset
from derigraph.model.network import Attributes, SourceLexeme

_TAGS: Final = Tagset(rzeczownik="NOUN", czasownik="VERB", przymiotnik="ADJ", przysłówek="ADV")
_DERIVATIONAL: Final = re.compile("deryw|deriv", re.IGNORECASE)


def _read(source: Source, builder: Builder) -> None:
    units: dict[str, SourceLexeme] = {}
    types: dict[str, str | None] = {}
    links: list[tuple[str, str, str, int | None]] = []
    for record in records(source, {"lexical-unit", "relationtypes", "lexicalrelations"}):
        get = record.attrib.get
        if record.tag == "relationtypes":
            description = " ".join(
                value for each in record.iter() for value in each.attrib.values()
            )
            types[get("id", "")] = clean(get("name")) if _DERIVATIONAL.search(description) else None
        elif record.tag == "lexicalrelations" and get("valid") != "false":
            links.append((get("parent", ""), get("child", ""), get("relation", ""), source.line))
        # The units marked "pwn" are Princeton WordNet's English words.
        elif (name := clean(get("name"))) and not get("pos", "").endswith("pwn"):
            units[get("id", "")] = _TAGS.lexeme(name, clean(get("pos")))
    taken = "those whose description speaks of derivation" if types else "all, as none is described"
    source.note(Check.ASSUMED, f"of the kinds of relation, word formation is taken to be {taken}")
    for parent, child, kind, source.line in links:
        if types and types.get(kind) is None:
            source.note(Check.NOT_DERIVATION, f"the relation {excerpt(kind)}")
            continue
        words = [builder.word(units[name]) for name in (parent, child) if name in units]
        if len(words) < 2:
            source.note(Check.DANGLING, f"the unit {excerpt(child if parent in units else parent)}")
        else:
            known = attributes(SemanticLabel=types.get(kind) or "", Rule=kind)
            known = known if types else {**known, **INFERRED}
            _relate(builder, words[0], words[1], known)


def _relate(builder: Builder, parent: int, child: int, known: Attributes) -> None:
    # The "parent" is the derived word as a rule, but some kinds of relation run the other way.
    if len(builder.lexemes[parent].lemma) < len(builder.lexemes[child].lemma):
        builder.associate(parent, child, known)
    else:
        relate_by_convention(builder, child, parent, known, may_repeat=True)


FORMAT: Final = Format("plwordnet", lambda source: has_element(source, "lexical-unit"), _read)
