"""Reading the tables of one file into a builder, and saying how they were understood."""

from collections.abc import Sequence

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.tables import evidence, plausibility
from derigraph.formats.tables.body import TableBody, load_body
from derigraph.formats.tables.gaps import settle_gaps
from derigraph.formats.tables.guessing import COLUMNS_HINT, doubt, looks_like_header
from derigraph.formats.tables.layout import Bond, TableLayout
from derigraph.formats.tables.locating import LocatedTable, find_tables
from derigraph.formats.tables.relations import RowReader
from derigraph.formats.tables.roles import understand
from derigraph.output.cells import printable
from derigraph.output.progress import notify


def read_tables(source: Source, builder: Builder) -> None:
    """Add the words and relations of every table in a file."""
    if not (tables := find_tables(source)):
        cause = "found no header that names the words' columns"
        raise doubt(source) or source.error(cause, COLUMNS_HINT)
    for table in tables:
        body = load_body(source, table)
        layout = _reconsidered(table.layout, body)
        table = table._replace(layout=layout)
        check_header(source, table)
        markers, done = settle_gaps(source, layout, body)
        reader = RowReader(builder, layout, body)
        reader.read()
        if layout.links:
            plausibility.check_table(source, layout, body, reader.pairs, markers)
            plausibility.check_conversions(source, layout, reader.untagged_conversions(), body)
        else:
            plausibility.check_word_list(source, layout, body)
            builder.carried(_WordLists).add(source, layout, body)
        done += [
            f"{layout.label(column.at)} has several words to a cell"
            for column, each in reader.columns.items()
            if each.separators and not column.holds_ids
        ]
        if any(link.bond is Bond.FAMILY for link in layout.links):
            done.append("each row is a family, whose tree is left to harmonisation")
        if reader.undirected:
            done.append(
                f"pairs whose direction is left to harmonisation: {len(reader.undirected):,}"
            )
        _show_reading(source, table, done)


def _reconsidered(layout: TableLayout, body: TableBody) -> TableLayout:
    """The whole table may settle what its first rows left open."""
    if not layout.assumptions:
        return layout
    rows = evidence.spread(body.rows)
    return understand(layout.names, rows, layout.given, has_header=layout.has_header) or layout


def check_header(source: Source, table: LocatedTable) -> None:
    """Refuse a header that contradicts itself, and report what had to be assumed."""
    layout = table.layout
    if layout.clash:
        first, second = layout.clash
        raise source.error(
            f"the columns {layout.label(first)} and {layout.label(second)} mean the same",
            f"Rename one, or say what it holds, as in {layout.flag({second: 'note'})}",
        )
    for cause, renamed in layout.assumptions:
        as_read = {
            at: column.role + suffix
            for column in layout.words
            for at, suffix in ((column.at, ""), (column.details.get("pos"), "_pos"))
            if at is not None and at in renamed
        }
        flags = f"{layout.flag(as_read)} confirms that, and {layout.flag(renamed)} says otherwise"
        source.note(Check.ASSUMED, f"{cause}; {flags}")
    rows = table.grid.sample[table.titles :]
    places = [column.at for column in layout.words]
    if not table.header_rows and len(rows) > 1 and looks_like_header(rows, places):
        named = TableLayout(rows[0] + [""] * layout.width, given=layout.given).flag({})
        first_row = excerpt(" | ".join(rows[0]))
        detail = f"the first row, {first_row}, is taken for words; if it is a header, give {named}"
        source.note(Check.ASSUMED, detail)


class _WordLists:
    """Holds back the doubts about word lists, which matter only if no input has a relation."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._doubts: list[tuple[Source, str]] = []

    def add(self, source: Source, layout: TableLayout, body: TableBody) -> None:
        if self._builder.expects_relations and (found := plausibility.unused_bases(layout, body)):
            self._doubts.append((source, found))

    def finish(self) -> None:
        if not self._builder.has_relations:
            for source, detail in self._doubts:
                source.note(Check.IMPLAUSIBLE, detail)


def _show_reading(source: Source, table: LocatedTable, done: Sequence[str]) -> None:
    """In one line; or, for ``validate``, in a line for each column."""
    layout, sheet = table.layout, table.grid.sheet
    place = f"{source.path}, sheet {sheet!r}" if sheet else str(source.path)
    meanings = dict(layout.describe())
    if source.report.exhaustive:
        owner = "relation" if layout.links else "word"
        meanings |= {
            at: f"attribute {key} of the {owner}"
            for key, at in layout.others.items()
            if layout.names[at] or evidence.values(table.grid.sample, at)
        }
    facts = [f"{layout.label(at)} = {meaning}" for at, meaning in sorted(meanings.items())]
    if source.report.exhaustive:
        notify("\n  ".join(map(printable, (f"{place} is read as:", *facts, *done))))
    else:
        notify(printable(f"{place}: {'; '.join((', '.join(facts), *done))}"))
