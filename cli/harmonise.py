"""The commands ``harmonise``, ``evaluate`` and ``rebuild``."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Final

import typer

from derigraph.cli.console import say
from derigraph.cli.reading import reading_options
from derigraph.cli.tables import print_table
from derigraph.model.errors import DerigraphError, InputError
from derigraph.model.forest import Forest
from derigraph.model.output import refuse_to_overwrite
from derigraph.model.table import TableFormat, printable

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions
    from derigraph.harmonise import Harmonisation
    from derigraph.harmonise.explanation import BaseChoice

commands = typer.Typer()

_METHODS: Final = (
    "default, label-free, paper (the best of its six classifiers), naive-bayes, "
    "logistic-regression, decision-tree, random-forest, perceptron, nearest-neighbours, "
    "pos-baseline or longest-shorter-base."
)

Inputs = Annotated[list[Path], typer.Argument(metavar="INPUT", help="The files of one resource.")]


@commands.command(
    epilog="Example: derigraph harmonise edges.tsv -o trees.tsv --annotations labels.json"
)
@reading_options
def harmonise(
    inputs: Inputs,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Where to write the trees."),
    ] = None,
    annotations: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Manual decisions, to follow and to learn from."),
    ] = None,
    epsilon: Annotated[
        float | None,
        typer.Option(
            metavar="X", help="The score of having no base, from 0 to 1. Higher splits more trees."
        ),
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="NAME", help=f"The scorer: {_METHODS}")
    ] = "default",
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Score with a saved model; train nothing.")
    ] = None,
    save_model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the trained model as JSON.")
    ] = None,
    scores: Annotated[
        bool, typer.Option(help="Write each edge's origin, score and margin.")
    ] = True,
    explain: Annotated[
        list[str] | None,
        typer.Option(metavar="WORD", help="Show a word's candidate bases, and why one won."),
    ] = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Turn a word-formation resource into rooted trees, keeping every word and relation."""
    from derigraph import formats
    from derigraph import harmonise as library
    from derigraph.formats.annotations import read_annotations
    from derigraph.harmonise import explanation

    if not (output or save_model or explain):
        raise DerigraphError("there is nowhere to write the trees\nName a file with -o OUT.tsv.")
    _check_outputs([output, save_model], [*inputs, annotations, model])
    labels = read_annotations(annotations) if annotations else None
    saved = library.load_model(model) if model else None
    resource = formats.read(inputs, reading)
    needs_model = save_model or explain or library.chooses_again(labels, epsilon, method, saved)
    if output and isinstance(resource.content, Forest) and not needs_model:
        formats.write(resource.content, output)
        say(f"The input is trees already; wrote them unchanged to {output}")
        return
    run = library.Harmonisation(
        resource.content, labels, epsilon=epsilon, method=method, model=saved
    )
    for found in [found for word in explain or () for found in explanation.explain(run, word)]:
        _print_explanation(found)
    if save_model:
        library.save_model(run.model, save_model)
    if output:
        formats.write(run.forest(scores=scores), output)
        say(f"Wrote {output}: {_summary(run)}")


@commands.command(epilog="Example: derigraph evaluate de-DErivBase.json --method paper --holdout")
@reading_options
def evaluate(
    inputs: Inputs,
    annotations: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The labels, unless the input is an annotation file."),
    ] = None,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"What to set beside the baselines: {_METHODS}"),
    ] = None,
    holdout: Annotated[
        bool,
        typer.Option("--holdout", help="Use the paper's 65/15/20 split, not cross-validation."),
    ] = False,
    seed: Annotated[
        int, typer.Option(metavar="N", help="Seed for splitting the families into folds.")
    ] = 0,
    output: Annotated[TableFormat, typer.Option(help="The table's format.")] = TableFormat.TABLE,
    *,
    reading: "ReadOptions",
) -> None:
    """Score the baselines and the model against manual annotations.

    Scores are macro F1 over candidate edges: one by one (scoring) and in the spanning forest
    (trees, with a 95% bootstrap interval from low to high).
    """
    from derigraph import formats
    from derigraph.formats.annotations import read_annotations
    from derigraph.harmonise.training import evaluation

    resource = formats.read(inputs, reading)
    if not annotations and (len(inputs) > 1 or resource.format != "annotations"):
        hint = "Name an annotation file with --annotations, or as the only input."
        raise InputError("there are no labels to score against", path=inputs[0], hint=hint)
    labels = read_annotations(annotations or inputs[0])
    found = evaluation.evaluate(
        resource.content, labels, method or ["default"], holdout=holdout, seed=seed
    )
    if found.left_out:
        say(f"The label-free weights used here were fitted without {found.left_out}.")
    rows = [
        [resource.metadata.name, *(round(c, 2) if isinstance(c, float) else c for c in result)]
        for result in found.results
    ]
    print_table(["resource", *evaluation.MethodScore._fields], rows, output)


@commands.command(epilog="Example: derigraph rebuild trees.tsv -o edges.tsv")
@reading_options
def rebuild(
    inputs: Inputs,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="The edge table to write.")
    ],
    *,
    reading: "ReadOptions",
) -> None:
    """Recover the original words and relations from a harmonised file."""
    from derigraph import formats
    from derigraph.harmonise import as_network

    refuse_to_overwrite(output, inputs)
    resource = formats.read(inputs, reading)
    if not isinstance(resource.content, Forest):
        hint = "Give a ten-column file, such as `derigraph harmonise` writes."
        raise InputError("this is not a harmonised file", path=inputs[0], hint=hint)
    network = as_network(resource.content)
    formats.write_edges(network, output)
    say(f"Wrote {output}: {len(network.lexemes):,} lexemes, {len(network.relations):,} relations")


def _check_outputs(outputs: list[Path | None], inputs: list[Path | None]) -> None:
    """Fail before the long work, not after it."""
    named = [output for output in outputs if output]
    if len({output.resolve() for output in named}) < len(named):
        raise InputError("both outputs are this file", path=named[0], hint="Name two files.")
    for output in named:
        refuse_to_overwrite(output, inputs)
        if not output.parent.is_dir():
            raise InputError("its folder does not exist", path=output, hint="Create the folder.")


def _summary(run: "Harmonisation") -> str:
    selection, lexemes = run.selection, len(run.candidates.network.lexemes)
    origins = Counter(map(selection.origin, selection.chosen.nonzero()[0].tolist()))
    shares = ", ".join(f"{origin}: {count:,}" for origin, count in origins.most_common())
    edges = origins.total()
    summary = f"{lexemes:,} lexemes in {lexemes - edges:,} trees, {edges:,} tree edges"
    summary += f" ({shares})" if edges else ""
    return summary + (f", ε = {selection.epsilon:g}" if selection.undecided.any() else "")


def _print_explanation(found: "BaseChoice") -> None:
    print(printable(str(found.word)))
    if found.options:
        rows = [
            [str(base), "kept" if chosen else "rejected", origin.value, score]
            for base, chosen, origin, score in found.options
        ]
        print_table(["candidate base", "verdict", "by", "score"], rows)
    print(printable(found.verdict))
    for reason, weight in found.reasons:
        print(f"  {weight:+.2f}  {printable(reason)}")
    print()
