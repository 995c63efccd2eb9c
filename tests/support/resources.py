"""Small resources for the tests of formats, and a short way to say what was read."""

import re
import warnings
from pathlib import Path

import xlsxwriter

from derigraph.formats import ReadOptions, read

SAMPLES = {path.stem: path for path in sorted(Path(__file__).parents[1].glob("formats/samples/*"))}
"""A model-written file of each format, by the format's name."""


def saved(folder, content, name="input"):
    """A file with this text or these bytes."""
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(path, sheets, merged=()):
    """An xlsx file with the rows of each sheet, and ranges such as ``A2:A3`` merged."""
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in merged:
                sheet.merge_range(cells, "")
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return path


def content(*paths, **options):
    """The network or forest in these files."""
    return read(paths, ReadOptions(**options)).content


def warned(*paths, **options):
    """The summary that reading gives, by the code of each check."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        content(*paths, **options)
    return {re.match(r"\S+", str(each.message))[0]: str(each.message) for each in caught}


def names(network):
    """Each word as ``lemma/POS``."""
    return [f"{word.lemma}/{word.pos}".rstrip("/") for word in network.lexemes]


def outline(network):
    """Relations as ``a>b``, compounds as ``a+b=c``, families as ``a~b``, and then lone words."""
    words = names(network)
    parts = [f"{words[base]}>{words[derived]}" for base, derived, _ in network.relations]
    used = {at for relation in network.relations for at in relation[:2]}
    for sources, derived, _ in network.compounds:
        parts.append(f"{'+'.join(words[at] for at in sources)}={words[derived]}")
        used.update((*sources, derived))
    for family in network.families:
        parts.append("~".join(words[at] for at in family))
        used.update(family)
    return "; ".join(parts + [name for at, name in enumerate(words) if at not in used])


def word(network, lemma):
    """The first lexeme with this lemma."""
    return next(each for each in network.lexemes if each.lemma == lemma)


def relation_into(network, lemma):
    """The attributes of the first relation that derives this lemma."""
    return next(r[2] for r in network.relations if network.lexemes[r.derived].lemma == lemma)
