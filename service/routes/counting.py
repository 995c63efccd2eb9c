"""Counts in tables: patterns across resources, and frequent shapes."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from derigraph import Counts, Database, Per
from derigraph.output.charts import CHART_FORMATS
from derigraph.output.table_formats import TableFormat, is_mark, rounded_text
from derigraph.results.counts import with_labels
from derigraph.service.downloads import TABLE_FILES, attachment, download, file_responses
from derigraph.service.routes.context import (
    EXAMPLE,
    Context,
    Guesswork,
    Parameters,
    Repairs,
    ScopeParameters,
    Text,
    Texts,
    repairs_of,
)

router = APIRouter(prefix="/api", tags=["count"])

_CHART_FILES: Final = file_responses(CHART_FORMATS.values())


class CountParameters(ScopeParameters):
    """Several patterns, each counted in each resource."""

    q: Texts = Field(
        min_length=1,
        max_length=100,
        description="The patterns. `@table5` stands for a set of them.",
        examples=[[EXAMPLE]],
    )
    label: Texts = Field([], description="A heading for each pattern, in a file or a chart.")
    per: Per = Per.RAW

    @property
    def file_stem(self) -> str:
        """The name of a download, which says what its counts are divided by."""
        return "counts" if self.per is Per.RAW else f"counts-per-{self.per}"

    def run(self, db: Database) -> Counts:
        """The library's answer."""
        patterns = with_labels(self.q, self.label)
        return db.counts(patterns, self.resource or None, per=self.per, syntax=self.syntax)


class CountsRequest(CountParameters):
    """The counts as JSON."""

    notes: bool = Field(False, description="Add the warnings that the command line would print.")


class CountsExport(CountParameters):
    """The counts as a file."""

    format: TableFormat = TableFormat.TSV
    notes: bool = Field(
        False, description="In TSV, CSV and xlsx too, write `0*` and the footnotes that explain it."
    )


class CountsChart(CountParameters):
    """The counts as a picture."""

    kind: Literal["heatmap", "bars"] = "heatmap"
    format: Literal["svg", "pdf", "png"] = "svg"


class ResourceCounts(BaseModel):
    """A count is null where the resource has no value for an attribute that the pattern names."""

    resource: str
    counts: list[int | float | None]


class CountTable(Guesswork):
    """What ``derigraph counts --output json`` prints."""

    patterns: list[str]
    rows: list[ResourceCounts]
    absent_tags: Mapping[str, Sequence[str | None]] = Field(
        {},
        description="Zeros that are no finding: by resource, the tag that each pattern lacks.",
    )
    notes: Sequence[str] = ()
    repairs: Repairs = ()
    note_patterns: Sequence[int] = Field((), description="The pattern that each note is about.")


class ShapesRequest(Parameters):
    """Subtrees of one size, by their parts of speech."""

    resource: Text
    size: int = Field(3, description="The number of words.")
    top: int = Field(20, ge=1)


class ShapeRow(Guesswork):
    """``count`` is the number of hits of ``pattern``."""

    pattern: str
    label: str
    count: int


@router.get("/counts", response_model_exclude_unset=True)
def counts(context: Context, request: Annotated[CountsRequest, Query()]) -> CountTable:
    """Count each pattern in each resource."""
    found = request.run(context.db)
    table = CountTable(**found.as_json())
    if request.notes:
        table.notes, table.repairs = found.notes, repairs_of(found.notes)
        table.note_patterns = found.note_patterns
    return table


@router.post("/counts", response_model_exclude_unset=True)
def counts_by_post(context: Context, request: CountsRequest) -> CountTable:
    """The same, with the parameters as JSON."""
    return counts(context, request)


@router.get("/counts/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_counts(context: Context, request: Annotated[CountsExport, Query()]) -> StreamingResponse:
    """The counts as a table."""
    found = request.run(context.export_db)
    header, rows = found.table()
    if request.notes and request.format in (TableFormat.TSV, TableFormat.CSV, TableFormat.XLSX):
        # These would write a plain 0 or an empty cell, and the footnotes would explain nothing.
        rows = [[rounded_text(cell) if is_mark(cell) else cell for cell in row] for row in rows]
    if request.notes and request.format in (TableFormat.TSV, TableFormat.CSV):
        rows += ([f"# {footnote}"] for footnote in found.footnotes())
    return download(request.file_stem, header, rows, request.format, found.footnotes())


@router.get("/counts/chart", response_class=Response, responses=_CHART_FILES)
def chart_counts(context: Context, request: Annotated[CountsChart, Query()]) -> Response:
    """The counts as a figure for a paper."""
    chart = request.run(context.export_db).chart(request.kind, request.format)
    headers = attachment(f"{request.file_stem}.{request.format}")
    return Response(chart, headers=headers, media_type=CHART_FORMATS[request.format])


@router.get("/shapes", response_model_exclude_unset=True)
def shapes(context: Context, request: Annotated[ShapesRequest, Query()]) -> list[ShapeRow]:
    """The most frequent subtrees of a resource."""
    found = context.db.shapes(request.resource, request.size, request.top)
    guesswork = context.db.provenance(request.resource).as_json()
    return [
        ShapeRow(pattern=pattern, label=label, count=count, **guesswork)
        for pattern, label, count in found
    ]
