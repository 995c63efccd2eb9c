"""Word Formation Latin: an SQL dump with the lemmas in ``lemmario``.

The relations are in ``wfr_rel``, with their rules in ``wfr``. Earlier dumps have the two joined,
as ``lemmas_wfr``.
"""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder, attributes
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.markup import clean
from derigraph.formats.parsing.segmentation import PREFIX, SUFFIX, Morpheme, locate_morphs
from derigraph.formats.parsing.tags import COMMON, GENDERS
from derigraph.model.network import Attributes, SourceLexeme

_WIDTHS: Final = {"lemmario": 8, "lemmas_wfr": 7, "wfr": 4, "wfr_rel": 4}
_TABLE: Final = rf"""(?:[`"]?\w+[`"]?\.)?[`"]?({"|".join(_WIDTHS)})\b"""
_DUMP: Final = re.compile(
    rf"^(?:-- (?:MySQL|MariaDB) dump|(?:CREATE TABLE|INSERT INTO) {_TABLE})",
    re.MULTILINE | re.IGNORECASE,
)
_INSERT: Final = re.compile(rf"INSERT\s+INTO\s+{_TABLE}", re.IGNORECASE)
_TOKEN: Final = re.compile(r"'(?:[^'\\]++|\\.|'')*+'|[();]|[^\s(),;']+|'")


class _OrderedBase(NamedTuple):
    """One base of a word. A compound has one for each source, numbered by ``order``."""

    order: str
    base: str


class _LatinRule(NamedTuple):
    category: str
    process: str
    affix: str


def _read(source: Source, builder: Builder) -> None:
    words: dict[str, int] = {}
    rules: dict[str, _LatinRule] = {}
    # The bases of each derived word and rule, each with its line.
    formations: dict[tuple[str, str], dict[_OrderedBase, int | None]] = {}
    for table, row in _rows(source):
        if len(row) < _WIDTHS[table] or not (row[1] or table == "wfr_rel"):
            source.note(Check.MALFORMED, f"a row of {table} is short: {excerpt(', '.join(row))}")
        elif table == "wfr":
            rules[row[2]] = _LatinRule(row[0], row[1], next(filter(None, row[3:4] + row[6:7]), ""))
        elif table == "wfr_rel":
            base, order, derived, key = row[:4]
            formations.setdefault((derived, key), {})[_OrderedBase(order, base)] = source.line
        elif table == "lemmas_wfr":
            key, derived, base, order = row[:4]
            rules[key] = _LatinRule(*row[4:7])
            formations.setdefault((derived, key), {})[_OrderedBase(order, base)] = source.line
        elif row[0] in words:
            source.note(Check.REPEATED_ID, f"the id {row[0]} is used twice")
        else:
            words[row[0]] = builder.word(_lexeme(row), row[0])
    for (derived, key), lines in formations.items():
        source.line = next(iter(lines.values()))
        ordered = sorted(lines, key=lambda each: each.order)
        for name in (derived, *(each.base for each in ordered)):
            if name not in words:
                source.note(Check.DANGLING, f"the lemma {excerpt(name)}")
        if key not in rules:
            source.note(Check.DANGLING, f"the rule {excerpt(key)}")
        if derived in words:
            rule = rules.get(key, _LatinRule("", "", ""))
            bases = [words[each.base] for each in ordered if each.base in words]
            is_compound = "compound" in rule.process.lower() or len({e.order for e in ordered}) > 1
            _form(builder, words[derived], bases, _attributes(key, *rule), is_compound)


def _form(
    builder: Builder, derived: int, bases: list[int], known: Attributes, is_compound: bool
) -> None:
    if is_compound:
        builder.compound_of(bases, derived, known)
    else:
        for base in bases:
            builder.relate(base, derived, known)
    affixes = [Morpheme(text, kind) for kind in (PREFIX, SUFFIX) for text in known.get(kind, ())]
    builder.enrich(
        derived, SourceLexeme("", morphs=locate_morphs(builder.lexemes[derived].lemma, affixes))
    )


def _lexeme(row: list[str]) -> SourceLexeme:
    number, lemma, inflection, gender, *_, tag = row[:8]
    lexeme = COMMON.lexeme(lemma, tag, **{ORIGINAL_ID: number, "class": inflection})
    return lexeme._replace(feats={"Gender": GENDERS[gender]}) if gender in GENDERS else lexeme


def _attributes(rule: str, category: str, process: str, affix: str) -> Attributes:
    kind = process.lower()
    side = PREFIX if "prefix" in kind else SUFFIX if "suffix" in kind else "Affix"
    conversion = "Conversion" if "conversion" in kind else ""
    return attributes(
        Rule=rule, Category=category, Process=process, Type=conversion, **{side: affix}
    )


def _rows(source: Source) -> Iterator[tuple[str, list[str]]]:
    """The values that the dump inserts into the tables of word formation."""
    table, in_values = "", False
    row: list[str] = []
    for line in source.lines():
        if insert := _INSERT.match(line):
            table, in_values = insert[1].lower(), False
        for token in (found[0] for found in _TOKEN.finditer(line if table else "")):
            if token == "'":
                raise source.error("a quoted value is never closed", "Get the dump again.")
            if not in_values:
                in_values = token.upper() == "VALUES"
            elif token == "(":
                row = []
            elif token == ")":
                yield table, row
            elif token == ";":
                table, row = "", []
                break
            else:
                row.append(_value(token))
                limits.COLUMNS.check(len(row), source.path, source.line)


def _value(token: str) -> str:
    if not token.startswith("'"):
        return "" if token.upper() == "NULL" else token
    return clean(re.sub(r"\\(.)|'(')", r"\1\2", token[1:-1]))


FORMAT: Final = Format("wfl", lambda source: bool(_DUMP.search(source.opening)), _read)
