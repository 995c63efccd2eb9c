"""DerivBase.hr, DErivCELEX, DErivBase's families and WiktiWF's C files: a family a line."""

import re
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.tags import SUFFIXED, is_token, token_lexeme
from derigraph.formats.readers import rule_paths

_NUMBER: Final = re.compile(r"(\d+):?\s+")
_AFTER_TAG: Final = re.compile(r"(_[A-Z][A-Za-z]{0,4})[;,|]")


def _split(line: str, tabbed: bool) -> tuple[str, list[str]]:
    """The family's number, if it has one, and its tokens. Between tabs, these may hold spaces."""
    number = _NUMBER.match(line)
    rest = line[number.end() :] if number else line
    separator = "\t" if tabbed or "\t" in rest else None
    tokens = _AFTER_TAG.sub(rf"\1{separator or ' '}", rest).split(separator)
    return number[1] if number else "", [each for t in tokens if (each := t.strip(" :,;"))]


def _is_tabbed(source: Source) -> bool:
    return any(re.search(r"_\w{1,5}\t", line) for line in source.sample)


def has_known_tags(source: Source) -> bool:
    """Whether any token ends in a part of speech, as a header such as FIRST_WORD does not."""
    tags = (tag for line in source.sample for tag in re.findall(r"_([A-Za-z]+)", line[:1000]))
    return any(tag in SUFFIXED for tag in tags)


def _recognise(source: Source) -> bool:
    tabbed = _is_tabbed(source)

    def fits(line: str) -> bool:
        tokens = _split(line, tabbed)[1][:100]
        return 4 * sum(map(is_token, tokens)) > 3 * len(tokens)

    return mostly(source.sample, fits) and has_known_tags(source)


def _read(source: Source, builder: Builder) -> None:
    tabbed = _is_tabbed(source)
    for line in source.lines():
        number, tokens = _split(line, tabbed)
        members = []
        for token in tokens:
            if not is_token(token):
                source.note(Check.MALFORMED, f"expected lemma_POS, not {excerpt(token)}")
            elif number:
                members.append(builder.word(token_lexeme(token, original_family=number)))
            else:
                members.append(builder.word(token_lexeme(token)))
        builder.family(members)


def _resource(source: Source) -> str:
    """DErivBase, whose nouns have genders, publishes its families beside its rule paths."""
    return rule_paths.NAME if re.search(r"_N[mfn]\b", source.opening) else str(source.path)


FORMAT: Final = Format("families", _recognise, _read, part_of=_resource)
