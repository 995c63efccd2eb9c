"""The command that describes resources as the Universal Derivations paper does."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Final

import typer

import derigraph
from derigraph.cli.options import Db, Output, Resources
from derigraph.cli.reading import reading_options
from derigraph.cli.tables import print_table
from derigraph.model.table import Cell, TableFormat

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions
    from derigraph.harmonise.output.statistics import Statistics

commands = typer.Typer()

_HEADINGS: Final = (
    "resource", "Lex", "Rel", "Fam", "Singl", "Size", "Depth", "Out-deg", "N/A/V/D/other %",
    "tree fam", "tree rel", "non-tree fam", "non-tree rel",
)  # fmt: skip


@commands.command(epilog="Example: derigraph stats harmonised.tsv --output latex")
@reading_options
def stats(
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME|FILE]...", help="Resources or files; all resources if none."),
    ] = None,
    resource: Resources = None,
    output: Output = TableFormat.TABLE,
    db: Db = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Print the size and shape of resources, as in Tables 4 and 2 of the paper.

    Fam counts every tree, singletons too. Size, Depth and Out-deg are mean/maximum over trees.
    """
    found = list(_gather((inputs or []) + (resource or []), db, reading))
    if output in (TableFormat.TABLE, TableFormat.LATEX):
        print_table(_HEADINGS, [[name, *_as_in_the_paper(each)] for name, each in found], output)
    else:
        rows = [[name, *asdict(each).values()] for name, each in found]
        print_table(["resource", *asdict(found[0][1])], rows, output)


def _gather(
    given: list[str], db: str | None, reading: "ReadOptions"
) -> Iterator[tuple[str, "Statistics"]]:
    from derigraph.formats import read_each
    from derigraph.harmonise.output.statistics import statistics
    from derigraph.transfer.loading import as_forest

    with derigraph.open(db) as database:
        stored = [each.name for each in database.resources(required=not given)]
        for name in given or stored:
            if name in stored or not (Path(name).exists() or Path(name).suffix):
                yield name, database.statistics(name)
            else:
                for each in read_each([Path(name)], reading):
                    yield each.metadata.name, statistics(as_forest(each.content, None))


def _as_in_the_paper(figures: "Statistics") -> list[Cell]:
    tagged = (figures.nouns, figures.adjectives, figures.verbs, figures.adverbs, figures.other_pos)
    return [
        figures.lexemes,
        figures.relations,
        figures.trees,
        figures.singletons,
        f"{figures.mean_size:.1f}/{figures.max_size}",
        f"{figures.mean_depth:.1f}/{figures.max_depth}",
        f"{figures.mean_out_degree:.1f}/{figures.max_out_degree}",
        "/".join(f"{100 * n / figures.lexemes:.0f}" for n in tagged) if any(tagged) else None,
        figures.tree_families,
        figures.tree_family_relations,
        figures.non_tree_families,
        figures.non_tree_family_relations,
    ]
