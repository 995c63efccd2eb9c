"""NOMLEX, NOMLEXPlus, ADJADV and NOMADV: Lisp entries, as in ``(NOM :ORTH "x" :VERB "y")``."""

import re
from collections.abc import Iterator
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.formation import relate_by_convention
from derigraph.formats.parsing.markup import clean
from derigraph.model.network import SourceLexeme

_NOUN: Final = ("ORTH", "NOUN")
_KINDS: Final = {
    # The key and part of speech of the base, and of the derived word.
    "NOM": (("VERB", "VERB"), _NOUN),
    "NOMING": (("VERB", "VERB"), _NOUN),
    "ABLE-NOM": (("VERB", "VERB"), _NOUN),
    "NOMADJ": (("ADJ", "ADJ"), _NOUN),
    "ADJADV": (("ORTH", "ADJ"), ("ADV", "ADV")),
    "VERBADV": (("ORTH", "VERB"), ("ADV", "ADV")),
    "NOMADV": (_NOUN, ("ADV", "ADV")),
    "ADJ-OF-VERB": (("VERB", "VERB"), ("ORTH", "ADJ")),
    "VERB-WITH-ADJ": (("ORTH", "VERB"), ("ADJ", "ADJ")),
}
# ADJADV's few ADJVERB entries are not described, so their keys say which words they join.
_ADJVERB_KINDS: Final = {"VERB": "ADJ-OF-VERB", "ADJ": "VERB-WITH-ADJ", "ADV": "VERBADV"}
_ENTRY: Final = re.compile(r"^[ \t]*\([A-Z-]+\s+: ?ORTH\s", re.MULTILINE | re.IGNORECASE)
_TOKEN: Final = re.compile(r'"(?:[^"\\]|\\.)*"|;.*|[()]|:\s*[^\s()";]+|[^\s()";]+|"')


def _read(source: Source, builder: Builder) -> None:
    for entry in _entries(source):
        if (kind := entry[""].upper()) == "ADJVERB":
            kind = next((name for key, name in _ADJVERB_KINDS.items() if key in entry), kind)
        if kind not in _KINDS:
            source.note(Check.NOT_DERIVATION, f"an entry of the kind {excerpt(kind)}")
            continue
        base, derived = (SourceLexeme(entry.get(key, ""), pos) for key, pos in _KINDS[kind])
        if pair := builder.pair(base, derived):
            known = attributes(SemanticLabel=entry.get("NOM-TYPE", ""))
            relate_by_convention(builder, *pair, known)


def _entries(source: Source) -> Iterator[dict[str, str]]:
    """Each entry's keys with the first atom of their values. Its kind has the empty key."""
    entry: dict[str, str] = {}
    depth, key = 0, ""
    for line in source.lines():
        if depth and _ENTRY.match(line):
            source.note(Check.BRACKETS, f"the entry {excerpt(entry.get('ORTH', ''))} is not closed")
            yield entry
            depth = 0
        for token in (found[0] for found in _TOKEN.finditer(line)):
            if token == "(":
                if not depth:
                    entry, key = {"": ""}, ""
                depth += 1
                limits.NESTING.check(depth, source.path, source.line)
            elif not depth or token.startswith(";"):
                continue
            elif token == ")":
                depth -= 1
                if not depth:
                    yield entry
            elif token.startswith(":"):
                key = token[1:].strip().upper() if depth == 1 else key
            elif not entry.get(key) and token != "*NONE*":
                entry[key] = clean(token.strip('"'))
    if depth:
        source.note(Check.BRACKETS, "the last entry is not closed")
        yield entry


FORMAT: Final = Format("nomlex", lambda source: bool(_ENTRY.search(source.opening)), _read)
