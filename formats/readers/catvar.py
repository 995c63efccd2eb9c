"""CatVar: a family a line, as ``word_POS%sources`` joined by ``#``."""

import re
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.tags import COMMON

_WORD: Final = re.compile(r"([^\t]+)_(N|V|AJ|AV)(?:%(\d+))?")
_ONLY_HERE: Final = re.compile(r"_(?:N|V|AJ|AV)[%#]|_(?:AJ|AV)$", re.MULTILINE)


def _recognise(source: Source) -> bool:
    return _ONLY_HERE.search(source.opening) is not None and mostly(
        source.sample, lambda line: _WORD.fullmatch(line.partition("#")[0].strip())
    )


def _read(source: Source, builder: Builder) -> None:
    for line in source.lines():
        members = []
        for token in filter(None, map(str.strip, line.split("#"))):
            if not (word := _WORD.fullmatch(token)):
                source.note(Check.MALFORMED, f"expected word_POS%sources, not {excerpt(token)}")
                continue
            misc = {"sources": word[3]} if word[3] else {}
            members.append(builder.word(COMMON.lexeme(word[1], word[2], **misc)))
        builder.family(members)


FORMAT: Final = Format("catvar", _recognise, _read)
