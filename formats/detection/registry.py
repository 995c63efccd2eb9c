"""The formats that are read, and how a file's own is found."""

from typing import Final

from derigraph.formats.cells.headers import squeezed
from derigraph.formats.checks import excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.files.workbooks import is_workbook
from derigraph.formats.parsing.format import Format
from derigraph.formats.readers import (
    candidates,
    catvar,
    celex,
    demonette,
    demonette2,
    derinet1,
    derivatario,
    derivbase_ru,
    elex,
    etymwordnet,
    exported_edges,
    exports,
    families,
    famorpho,
    finnwordnet,
    hunspell,
    indented,
    labelled_morphs,
    lemmas,
    morpholex,
    morphonette,
    morphosemantic,
    morphynet,
    nomage,
    nomlex,
    nomlex_pt,
    own_table,
    plwordnet,
    rule_paths,
    segmented,
    sloleks,
    ten_columns,
    unimorph,
    useg,
    verbaction,
    wfl,
    wiktextract,
    wiktiwf,
    wn_lmf,
)
from derigraph.formats.tables import hints
from derigraph.model.errors import DerigraphError, InputError

FORMATS: Final = (
    hunspell.FORMAT,  # First, since its encoding may be stated in another file.
    exports.PARQUET,
    exports.JSON_LINES,
    exports.GRAPHML,
    exported_edges.FORMAT,
    wiktextract.FORMAT,
    candidates.FORMAT,
    wn_lmf.FORMAT,
    sloleks.FORMAT,
    nomage.FORMAT,
    nomlex_pt.FORMAT,
    demonette.FORMAT,
    verbaction.FORMAT,
    morphonette.FORMAT,
    famorpho.FORMAT,
    plwordnet.FORMAT,
    ten_columns.FORMAT,
    useg.FORMAT,
    wfl.FORMAT,
    nomlex.FORMAT,
    elex.FORMAT,
    celex.FORMAT,
    rule_paths.FORMAT,
    demonette2.FORMAT,
    morphosemantic.FORMAT,
    finnwordnet.FORMAT,
    etymwordnet.FORMAT,
    derivbase_ru.FORMAT,
    morphynet.FORMAT,
    derivatario.FORMAT,
    unimorph.FORMAT,
    own_table.EDGES,
    labelled_morphs.FORMAT,
    morpholex.FORMAT,
    indented.FORMAT,
    segmented.FORMAT,
    lemmas.FORMAT,
    own_table.WORDS,
    derinet1.FORMAT,
    wiktiwf.FORMAT,
    catvar.FORMAT,
    families.FORMAT,
)
"""In the order in which they are tried: the most distinctive first."""


def named(name: str, source: Source) -> Format:
    """The format that the user asked for. ``edges`` means both an export and a user's own table."""
    if found := [each for each in FORMATS if squeezed(each.name) == squeezed(name)]:
        return next((each for each in found[:-1] if each.recognise(source)), found[-1])
    names = ", ".join(sorted({each.name for each in FORMATS}))
    raise DerigraphError(f"unknown format {name!r}\nChoose from {names}.")


def recognise(source: Source) -> Format | None:
    """The format of a file, by its content."""
    with_columns = own_table.EDGES, segmented.FORMAT, own_table.WORDS
    tried = with_columns if source.options.columns else FORMATS
    return next((each for each in tried if each.recognise(source)), None)


def unrecognised(source: Source) -> InputError:
    """Why a file has no format, and what would give it one."""
    if not is_workbook(source) and not source.sample:
        return source.error("the file is empty", "Check that it was saved or copied in full.")
    if error := hints.unknown_columns(source):
        return error
    start = "" if is_workbook(source) else f", which starts {excerpt(source.sample[0])}"
    return source.error(
        f"cannot tell the format of this file{start}",
        f"Name it with --format (lemmas, if each line is one word). {hints.COLUMNS_HINT}",
    )
