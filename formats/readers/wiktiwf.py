"""WiktiWF's D files: ``base_POS`` and ``derived_POS``. Its C files are lists of families."""

from typing import Final

from derigraph.formats.checks import Check
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.tags import is_token, token_lexeme
from derigraph.formats.readers.families import has_known_tags
from derigraph.formats.tables.plausibility import mostly_shorter, tagged_and_untagged

_LAYOUT: Final = FixedColumns(
    "base_POS and derived_POS (for a family a line, give --format families)",
    lambda row: len(words := list(filter(None, row))) == 2 and all(map(is_token, words)),
    delimiters="\t;,",
)


def _recognise(source: Source) -> bool:
    # Many families have two words as well, but not nearly all.
    longer = sum(sum(map(is_token, line.split("\t", 3))) > 2 for line in source.first_lines)
    return (
        longer <= len(source.first_lines) // 50
        and _LAYOUT.recognise(source)
        and has_known_tags(source)
    )


def _read(source: Source, builder: Builder) -> None:
    first_word, pairs, skipped = len(builder.lexemes), [], ""
    for row in _LAYOUT.rows(source):
        base, derived = map(token_lexeme, filter(None, row))
        builder.relate(builder.word(base), builder.word(derived))
        pairs.append((base.lemma, derived.lemma))
        skipped = "" if row[0] else "_,"
    # Users' own files have this layout too, and no header says which word comes first.
    if source.options.format:
        return
    if cause := mostly_shorter(pairs, at_least=1):
        hint = f"if the derived word is first, give --columns {skipped}derived,base"
    elif cause := tagged_and_untagged(builder.lexemes[first_word:]):
        hint = f"to make them one word, give --columns {skipped}base,derived"
    if cause:
        source.note(Check.IMPLAUSIBLE, f"{cause}; {hint} (if not, --format wiktiwf)")


FORMAT: Final = Format("wiktiwf", _recognise, _read)
