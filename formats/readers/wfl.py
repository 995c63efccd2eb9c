"""Word Formation Latin: the tables ``lemmario`` and ``lemmas_wfr`` in LEMLAT's SQL dump."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder, attributes
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.markup import clean
from derigraph.formats.parsing.segmentation import PREFIX, SUFFIX, Morpheme, placed
from derigraph.formats.parsing.tags import COMMON, GENDERS
from derigraph.model.network import Attributes, SourceLexeme

_WIDTHS: Final = {"lemmario": 8, "lemmas_wfr": 7}
_DUMP: Final = re.compile(
    r"^(?:-- (?:MySQL|MariaDB) dump|(?:CREATE TABLE|INSERT INTO) \S*(?:lemmario|lemmas_wfr))",
    re.MULTILINE | re.IGNORECASE,
)
_INSERT: Final = re.compile(r"""INSERT\s+INTO\s+[`"]?(lemmario|lemmas_wfr)\b""", re.IGNORECASE)
_TOKEN: Final = re.compile(r"'(?:[^'\\]++|\\.|'')*+'|[();]|[^\s(),;']+|'")


class _Step(NamedTuple):
    order: str
    base: str
    line: int | None


def _read(source: Source, builder: Builder) -> None:
    words: dict[str, int] = {}
    formations: dict[tuple[str, str, str, str, str], list[_Step]] = {}
    for table, row in _rows(source):
        if len(row) < _WIDTHS[table] or not row[1]:
            source.note(Check.MALFORMED, f"a row of {table} is short: {excerpt(', '.join(row))}")
        elif table == "lemmas_wfr":
            rule, derived, base, order, category, process, affix = row[:7]
            steps = formations.setdefault((derived, rule, category, process, affix), [])
            steps.append(_Step(order, base, source.line))
        elif row[0] in words:
            source.note(Check.REPEATED_ID, f"the id {row[0]} is used twice")
        else:
            words[row[0]] = builder.word(_lexeme(row), row[0])
    for (derived, *details), steps in formations.items():
        source.line = steps[0].line
        for name in (derived, *(step.base for step in steps)):
            if name not in words:
                source.note(Check.DANGLING, f"the lemma {excerpt(name)}")
        if derived in words:
            steps.sort(key=lambda step: step.order)
            bases = [words[step.base] for step in steps if step.base in words]
            is_compound = "compound" in details[2].lower() or steps[0].order != steps[-1].order
            _form(builder, words[derived], bases, _attributes(*details), is_compound)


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
        derived, SourceLexeme("", morphs=placed(builder.lexemes[derived].lemma, affixes))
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
    """The values that the dump inserts into the two tables."""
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
