"""DErivBase's rule paths: two words, a length, and a path ``a rule> x rule*> b`` between them."""

import re
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.tags import is_token, token_lexeme

NAME: Final = "derivbase"

_START: Final = re.compile(r"(?:\S++\s++){2}\d++\s++\S++\s++\S++(?<=>)\s")


def _read(source: Source, builder: Builder) -> None:
    # Every pair of a family has a line, so each step is stated over and over.
    seen: set[str] = set()
    for line in source.lines():
        path = line.split()[3:]
        if len(path) < 3 or len(path) % 2 == 0:
            source.note(
                Check.MALFORMED, f"expected two words, a length and a path: {excerpt(line)}"
            )
            continue
        for at in range(0, len(path) - 2, 2):
            if (step := " ".join(path[at : at + 3])) not in seen:
                seen.add(step)
                _add_step(source, builder, *path[at : at + 3])


def _add_step(source: Source, builder: Builder, left: str, arrow: str, right: str) -> None:
    if not (is_token(left) and is_token(right) and arrow.endswith(">")):
        step = excerpt(f"{left} {arrow} {right}")
        source.note(Check.MALFORMED, f"expected word_POS rule> word_POS, not {step}")
        return
    words = [builder.word(token_lexeme(token)) for token in (left, right)]
    base, derived = reversed(words) if arrow.endswith("*>") else words
    builder.relate(base, derived, attributes(Rule=arrow.rstrip("*>")), may_repeat=True)


FORMAT: Final = Format(
    NAME, lambda source: mostly(source.sample, _START.match), _read, part_of=lambda _source: NAME
)
