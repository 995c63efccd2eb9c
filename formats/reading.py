"""From paths to resources."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import astuple, dataclass, replace
from pathlib import Path
from typing import Final

from derigraph.formats import merging
from derigraph.formats.checks import Check, Report
from derigraph.formats.detection import registry, release
from derigraph.formats.detection.inputs import Found, Part, resources_in
from derigraph.formats.files.archives import File
from derigraph.formats.files.source import Source
from derigraph.formats.options import ReadOptions
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.readers import lemmas, own_table, ten_columns
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError, InputError, warn
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network, SourceLexeme

_DEFAULTS: Final = ReadOptions()


@dataclass(frozen=True)
class Resource:
    """What was read: a Forest from ten columns, and a Network from anything else."""

    metadata: Metadata
    content: Network | Forest
    format: str


def read(paths: Sequence[Path], options: ReadOptions = _DEFAULTS) -> Resource:
    """Read one resource from one input, or from several."""
    return _checked(_read(paths, options))


def read_each(paths: Sequence[Path], options: ReadOptions = _DEFAULTS) -> Iterator[Resource]:
    """A resource for each input. A folder or an archive may hold many."""
    for path in _inputs(paths):
        report = Report()
        with resources_in(path, options, report) as resources:
            for found in resources:
                resource = assemble(found, options)
                report.summarise()
                yield _checked(resource)


def read_words(path: Path, options: ReadOptions = _DEFAULTS) -> list[SourceLexeme]:
    """The words of a table of lemmas, of a bare list of them, or of any resource."""
    if not options.format and Path(path).is_file():
        source = Source(File.on_disk(Path(path)), options, Report())
        if lemmas.is_bare_list(source) and not registry.recognise(source):
            options = replace(options, format=lemmas.FORMAT.name)
    content = _read([path], options).content
    return content.lexemes if isinstance(content, Network) else [r.lexeme() for r in content.rows]


def _read(paths: Sequence[Path], options: ReadOptions) -> Resource:
    report = Report()
    with ExitStack() as stack:
        found: list[Found] = []
        for path in _inputs(paths):
            resources = stack.enter_context(resources_in(path, options, report))
            _check_belong_together(path, resources)
            found += resources
        metadata = _first_said(*(each.metadata for each in found))
        if len(paths) == 1 and len(found) > 1:
            metadata = replace(metadata, name=release.plain_name(Path(paths[0])))
        resource = assemble(Found(metadata, [p for each in found for p in each.parts]), options)
    report.summarise()
    return resource


def assemble(found: Found, options: ReadOptions) -> Resource:
    """Read the files of one resource."""
    builder = Builder()
    with bulk_allocation():
        content = _content(found.parts, builder)
    first = found.parts[0].source
    if not (content.rows if isinstance(content, Forest) else content.lexemes):
        hint = "Check that it is the right file, and any --format, --columns or --lang."
        raise InputError("found no words to read", path=first.path, hint=hint)
    formats = [part.format for part in found.parts]
    main = next((each for each in formats if each is not lemmas.FORMAT), formats[0])
    given = Metadata("", lang=options.lang or "")
    return Resource(_first_said(given, found.metadata, builder.credits), content, main.name)


def _content(parts: list[Part], builder: Builder) -> Network | Forest:
    if all(part.format is ten_columns.FORMAT for part in parts):
        forests = [ten_columns.read_forest(part.source) for part in parts]
        if joined := merging.side_by_side(forests):
            return joined
        cause = "it shares words with another input, so the trees are chosen anew"
        parts[0].source.note(Check.ASSUMED, cause)
        for part, forest in zip(parts, forests, strict=True):
            builder.begin(part.source)
            merging.add_forest(builder, forest)
    else:
        # Trees go first: they know the most about their words, which the other files then match.
        for part in sorted(parts, key=lambda part: part.format is not ten_columns.FORMAT):
            builder.begin(part.source)
            part.format.read(part.source, builder)
    return builder.network()


def _inputs(paths: Sequence[Path]) -> list[Path]:
    """The paths, less the README and licence that a wildcard brings along."""
    if not paths:
        raise DerigraphError("no input was given\nName a file, a folder or an archive.")
    given = [Path(path) for path in paths]
    return [path for path in given if not release.is_paperwork(path) or not path.is_file()] or given


def _check_belong_together(path: Path, resources: list[Found]) -> None:
    if len(resources) == 1:
        return
    names = ", ".join(each.metadata.name for each in resources)
    if len({replace(each.metadata, name="") for each in resources}) > 1:
        hint = "Name one of their files; or load it with no --name, which keeps them apart."
        raise InputError(f"this holds {len(resources)} resources: {names}", path=path, hint=hint)
    warn(f"{path}: these are read as one resource: {names}")


def _first_said(*versions: Metadata) -> Metadata:
    fields = zip(*map(astuple, versions), strict=True)
    return Metadata(*(next(filter(None, values), "") for values in fields))


def _checked(resource: Resource) -> Resource:
    content = resource.content
    if isinstance(content, Network) and not (
        content.relations or content.families or content.compounds
    ):
        is_list = resource.format == own_table.WORDS.name
        hint = " If a column holds the bases, name it: --columns base=HEADER." if is_list else ""
        warn(f"{resource.metadata.name} has words but no relations between them.{hint}")
    return resource
