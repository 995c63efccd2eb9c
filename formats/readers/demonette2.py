"""Démonette 2: a table of relations between word 1 and word 2, with named columns."""

from typing import Final

from derigraph.formats.cells.grid import Grid, chosen_grids, grids
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format, content
from derigraph.formats.parsing.tags import Tagset
from derigraph.formats.readers.demonette import Paradigms
from derigraph.model.network import Attributes

_TAGS: Final = Tagset(
    Nm="NOUN Gender=Masc", Nf="NOUN Gender=Fem", Nx="NOUN", Npx="PROPN", Np="PROPN",
    Nmp="NOUN Gender=Masc Number=Plur", Nfp="NOUN Gender=Fem Number=Plur",
    Npm="PROPN Gender=Masc", Npf="PROPN Gender=Fem", Nxp="PROPN Number=Plur",
    Npmp="PROPN Gender=Masc Number=Plur", Npfp="PROPN Gender=Fem Number=Plur",
    More="X", Pro="PRON", IJ="INTJ", Ono="INTJ",
)  # fmt: skip
_NEEDED: Final = {"graph_1", "graph_2", "orientation"}


def _name(cell: str) -> str:
    return cell.lower().replace(" ", "_")


def _header(grid: Grid) -> list[str] | None:
    return next((row for row in content(grid.sample) if {*map(_name, row)} >= _NEEDED), None)


def _read(source: Source, builder: Builder) -> None:
    if not (tables := chosen_grids(source, grids(source), _header)):
        raise source.error(f"no header names {', '.join(sorted(_NEEDED))}", "Put it back.")
    for grid in tables:
        header, rows = _header(grid) or [], grid.rows()
        names = list(map(_name, header))
        while next(rows, header) != header:
            source.note(Check.OUTSIDE_TABLE, "above the header")
        for row in (row for row in rows if not is_comment(row[0])):
            if any(row[len(names) :]) or len(row) <= max(map(names.index, _NEEDED)):
                source.note(Check.MALFORMED, f"expected {len(names)} columns, found {len(row)}")
            else:
                _relation(builder, dict(zip(names, row, strict=False)))


def _relation(builder: Builder, row: dict[str, str]) -> None:
    first, second = (_TAGS.lexeme(row[f"graph_{n}"], row.get(f"cat_{n}", "")) for n in "12")
    if not (pair := builder.pair(first, second)):
        return
    if row.get("complexite", "").lower() == "accidentel":
        words = f"{excerpt(first.lemma)} and {excerpt(second.lemma)}"
        builder.source.note(Check.NOT_DERIVATION, f"{words} are alike by accident")
        return
    match row["orientation"].lower():
        case "as2des":
            builder.relate(*pair, _attributes(row, "2"), may_repeat=True)
        case "des2as":
            builder.relate(*pair[::-1], _attributes(row, "1"), may_repeat=True)
        case "indirect":
            builder.carried(Paradigms).add(*pair)
        case _:
            builder.associate(*pair, _attributes(row, "2"))


def _attributes(row: dict[str, str], derived: str) -> Attributes:
    process, pattern, complexity, identifier = (
        "" if (cell := row.get(name, "")) == "NA" else cell
        for name in (f"type_cstr_{derived}", f"cstr_{derived}", "complexite", "rid")
    )
    prefix, stem, suffix = pattern.partition("X")
    affixed = bool(stem) and process in ("pre", "suf", "pre-suf")
    return attributes(
        Type={"conv": "Conversion", "comp": "Compounding"}.get(process, ""),
        Process=process,
        Rule=pattern,
        Prefix=prefix if affixed else "",
        Suffix=suffix if affixed else "",
        Complexity=complexity,
        OriginalId=identifier,
    )


FORMAT: Final = Format("demonette2", lambda source: any(map(_header, grids(source))), _read)
