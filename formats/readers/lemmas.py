"""A bare list of lemmas. As in DerivBase.Ru, the file's name gives their part of speech."""

import re
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.readers import derivbase_ru
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import UNIVERSAL_TAGS, universal


def is_bare_list(source: Source) -> bool:
    """Whether each line is one word."""
    return mostly(source.sample, lambda line: not re.search(r"[\s,;<>{}\\\0]", line))


def _named_pos(source: Source) -> str:
    words = re.findall(r"[^\W\d_]{3,}", source.path.name.partition(".")[0])
    # "part" more often numbers a file than names the particles.
    tags = {universal(word) for word in words if word.lower() != "part"} & set(UNIVERSAL_TAGS)
    return tags.pop() if len(tags) == 1 else ""


def _read(source: Source, builder: Builder) -> None:
    pos = _named_pos(source)
    for line in source.lines():
        if "\t" in line:
            source.note(Check.MALFORMED, f"expected one lemma, not {excerpt(line)}")
        else:
            builder.entry(SourceLexeme(line, pos))


FORMAT: Final = Format(
    "lemmas",
    lambda source: bool(_named_pos(source)) and is_bare_list(source),
    _read,
    part_of=lambda _source: derivbase_ru.NAME,
)
