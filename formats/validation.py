"""Listing every problem of a file, with its line."""

from collections.abc import Iterator, Sequence, Sized
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Final

from derigraph.formats.checks import Check, Problem, Report, excerpt
from derigraph.formats.detection.inputs import Found, resources_in
from derigraph.formats.files.source import Source
from derigraph.formats.options import ReadOptions
from derigraph.formats.parsing import conformance
from derigraph.formats.readers import ten_columns
from derigraph.formats.reading import Paths, Resource, assemble, input_paths
from derigraph.model.arrow.bulk import bulk_allocation
from derigraph.model.errors import InputError
from derigraph.model.forest import NO_PARENT, ROOT_MARKS, Forest, Row
from derigraph.model.identity import Mention
from derigraph.model.links import find_links
from derigraph.model.network import DIRECTION, UNKNOWN_DIRECTION, Network
from derigraph.model.pos import UNIVERSAL_TAGS, universal
from derigraph.output.cells import printable
from derigraph.output.progress import notify

_EXAMPLES: Final = 3
_Faults = Iterator[tuple[int, Check, str]]


def validate(path: Paths, options: ReadOptions | None = None) -> list[Problem]:
    """Every problem of a file, a folder or an archive, in the order of files and lines.

    Each input is checked by itself. How it was read goes to the logger ``derigraph``.

    >>> [(problem.place, problem.check.code) for problem in validate("loop.csv")]
    [('loop.csv:2', 'W201')]
    """
    return [problem for each in input_paths(path) for problem in _problems(each, options)]


def _problems(path: Path, options: ReadOptions | None) -> list[Problem]:
    report, options = Report(exhaustive=True), options or ReadOptions()
    with _listed(report, path), resources_in(path, options, report) as resources:
        for found in resources:
            with _listed(report, path), bulk_allocation():
                _check(found, options)
    return report.problems()


@contextmanager
def _listed(report: Report, path: Path) -> Iterator[None]:
    """An error that ends the reading becomes the last problem."""
    try:
        yield
    except InputError as error:
        detail = f"{error.cause}. {error.hint}".strip()
        report.add(Check.UNREADABLE, Path(error.path or path), error.line, detail)


def _check(found: Found, options: ReadOptions) -> None:
    if found.parts[0].format is ten_columns.FORMAT:
        _check_ten_columns(found.parts[0].source)
    else:
        _show_examples(assemble(found, options))


def _show_examples(resource: Resource) -> None:
    """Say what was found, with three relations as they were understood."""
    if not isinstance(network := resource.content, Network):
        return
    counts: dict[str, Sized] = {
        "lexemes": network.lexemes,
        "relations": network.relations,
        "compounds": network.compounds,
        "families": network.families,
    }
    found = ", ".join(f"{name}: {len(items):,}" for name, items in counts.items() if items)
    sources = {compound.derived: compound.sources for compound in network.compounds}
    examples: dict[str, None] = {}
    for base, derived, known in network.relations:
        bases = sources[derived] if base in sources.get(derived, ()) else (base,)
        *names, word = (str(Mention.of(network.lexemes[at])) for at in (*bases, derived))
        arrow = "↔" if known.get(DIRECTION) == UNKNOWN_DIRECTION else "→"
        examples[f"{' + '.join(names)} {arrow} {word}"] = None
        if len(examples) == _EXAMPLES:
            break
    summary = f"{resource.metadata.name} (format {resource.format}) has {found}"
    notify("\n  ".join(map(printable, (summary, *examples))))


def _check_ten_columns(source: Source) -> None:
    from derigraph.formats.parsing.ten_column_files import read_table

    table = read_table(source)
    if not table.rows:
        raise source.error("found no words to read", "Check that it is the right file.")
    parents: list[int] = []
    faults = [*_resolve_parents(table.rows, parents), *_break_cycles(table.rows, parents)]
    forest = Forest(table.rows, parents, table.spacing)
    faulty = {at for at, _, _ in faults}
    checks = (conformance.value_faults, _links, _tags)
    faults += chain.from_iterable(check(forest) for check in checks)
    faults += (fault for fault in conformance.layout_faults(forest) if fault[0] not in faulty)
    lines = table.lines.tolist()
    for at, check, detail in faults:
        source.note(check, detail, lines[at])


def _resolve_parents(rows: Sequence[Row], parents: list[int]) -> _Faults:
    """Fill ``parents``, making a root of each row whose parent is missing."""
    positions: dict[str, int] = {}
    for at, row in enumerate(rows):
        if positions.setdefault(row.id, at) != at:
            yield at, Check.REPEATED_ID, f"the id {excerpt(row.id)} is used twice"
    for at, row in enumerate(rows):
        is_root = row.parent in ROOT_MARKS
        parents.append(NO_PARENT if is_root else positions.get(row.parent, NO_PARENT))
        if not is_root and row.parent not in positions:
            yield at, Check.MISSING_PARENT, f"no line has the id {excerpt(row.parent)}"


def _break_cycles(rows: Sequence[Row], parents: list[int]) -> _Faults:
    reached_from: dict[int, int] = {}
    for start in range(len(parents)):
        at = start
        while at != NO_PARENT and at not in reached_from:
            reached_from[at], at = start, parents[at]
        if at != NO_PARENT and reached_from[at] == start:
            parents[at] = NO_PARENT
            yield at, Check.CYCLE, f"{excerpt(rows[at].lemma)} is its own ancestor"


def _links(forest: Forest) -> _Faults:
    links = find_links(forest)
    for at, name in links.dangling:
        yield at, Check.DANGLING, f"the lexeme {excerpt(name)}"
    for base, derived, _ in links.secondary:
        if base == derived:
            yield derived, Check.LOOP, excerpt(forest.rows[derived].lemma)


def _tags(forest: Forest) -> _Faults:
    for at, row in enumerate(forest.rows):
        if (tag := universal(row.pos)) and tag not in UNIVERSAL_TAGS:
            yield at, Check.UNKNOWN_TAG, f"{excerpt(tag)} of {excerpt(row.lemma)}"
