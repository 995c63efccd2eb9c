"""DerIvaTario: ``id;WORD;ROOT:type;AFFIX:allomorph:...``, affixes in the order of derivation."""

import re
from typing import Final

from derigraph.formats.files import limits
from derigraph.formats.files.source import Source
from derigraph.formats.parsing import segmentation
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.segmentation import (
    CONVERSION,
    PREFIX,
    ROOT,
    SHORTENING,
    SUFFIX,
    Analysis,
    Morpheme,
)
from derigraph.model.network import SourceLexeme

# The file does not say on which side an affix goes.
_PREFIXES: Final = {
    "A", "ACons", "AMBI", "ANTI", "AUTO", "BI", "CIS", "CO", "CON", "DE", "DIS", "E", "EX", "FRA",
    "IN", "INTER", "INTRA", "IPER", "MAXI", "MEGA", "MICRO", "MINI", "MONO", "MULTI", "NEO", "OB",
    "PAN", "PARA", "PER", "PLURI", "POLI", "PRE", "PRO", "PROTO", "RI", "S", "STRA", "TRANS", "TRI",
}  # fmt: skip
_COLUMNS: Final = FixedColumns(
    "id;WORD;ROOT:type;AFFIX:allomorph;...",
    lambda row: len(row) >= 3 and row[0].isdecimal() and row[1] and ":" in row[2][1:],
    typical=lambda row: re.fullmatch(r"[^:]+: ?[a-z_:]+", row[2]),
)


def _read(source: Source, builder: Builder) -> None:
    analyses: dict[int, Analysis] = {}
    for number, lemma, root, *rest in _COLUMNS.rows(source):
        affixes = list(filter(None, rest))
        limits.MORPHEMES.check(len(affixes), source.path, source.line)
        analysis = _analysis(root, affixes)
        spelled = [each._replace(text=each.text.lstrip("0123456789")) for each in analysis]
        misc = {ORIGINAL_ID: number, segmentation.SEGMENTATION: ";".join([root, *affixes])}
        lexeme = SourceLexeme(lemma, morphs=segmentation.locate_morphs(lemma, spelled), misc=misc)
        analyses[builder.entry(lexeme, number)] = analysis
    segmentation.link_by_morphemes(builder, analyses)


def _analysis(root: str, affixes: list[str]) -> Analysis:
    name = root.partition(":")[0].strip()
    morphemes = [] if name == "BASELESS" else [Morpheme(name, ROOT)]
    for affix in affixes:
        name, _, details = (part.strip() for part in affix.partition(":"))
        if name.startswith(("SHORTENING", "BACKFORMATION")):
            morphemes.append(Morpheme(name.lower(), SHORTENING))
        elif name.startswith("CONVERSION"):
            morphemes.append(Morpheme(details.partition("-")[0], CONVERSION))
        elif name.lstrip("0123456789") in _PREFIXES:
            morphemes.insert(0, Morpheme("AD" if name == "ACons" else name, PREFIX))
        else:
            morphemes.append(Morpheme(name, SUFFIX))
    return tuple(morphemes)


FORMAT: Final = Format("derivatario", _COLUMNS.recognise, _read)
