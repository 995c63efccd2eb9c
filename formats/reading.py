"""From paths to resources."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.formats import registry
from derigraph.formats.builder import Builder
from derigraph.formats.checks import Check, Report
from derigraph.formats.containers import opened
from derigraph.formats.format import Format
from derigraph.formats.options import ReadOptions
from derigraph.formats.readers import lemmas, ten_columns
from derigraph.formats.source import Source
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import InputError
from derigraph.model.forest import Forest
from derigraph.model.network import Lexeme, Metadata, Network

_DEFAULTS: Final = ReadOptions()


@dataclass(frozen=True)
class Resource:
    """What was read: a Forest from ten columns, a Network from anything else."""

    metadata: Metadata
    content: Network | Forest
    format: str


def _parts(path, options, report, stack):
    files = stack.enter_context(opened(Path(path)))
    parts = []
    for file in files:
        source = Source(file, options, report)
        format = registry.named(options.format) if options.format else registry.recognise(source)
        if format:
            parts.append((source, format))
        elif len(files) == 1:
            raise registry.unrecognised(source)
    return parts


def read(paths: Sequence[Path], options: ReadOptions = _DEFAULTS) -> Resource:
    """Read one resource from one or several inputs."""
    report = Report()
    with ExitStack() as stack, bulk_allocation():
        parts = [part for path in paths for part in _parts(path, options, report, stack)]
        content: Network | Forest
        if parts[0][1] is registry.TEN_COLUMNS:
            content = ten_columns.as_forest(ten_columns.read_table(parts[0][0]), parts[0][0])
        else:
            builder = Builder()
            for source, format in parts:
                builder.begin(source)
                format.read(source, builder)
            content = builder.network()
    report.summarise()
    name = re.sub(r"(\.[A-Za-z]+)+$", "", Path(paths[0]).name)
    return Resource(Metadata(name, options.lang or ""), content, parts[0][1].name)


def read_each(paths: Sequence[Path], options: ReadOptions = _DEFAULTS) -> Iterator[Resource]:
    """One resource for each input."""
    return (read([path], options) for path in paths)


def read_words(path: Path, options: ReadOptions = _DEFAULTS) -> list[Lexeme]:
    """The words of a word list, or of any resource."""
    content = read([path], options).content
    return content.lexemes if isinstance(content, Network) else [r.lexeme() for r in content.rows]
