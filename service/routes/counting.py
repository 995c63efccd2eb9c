"""Counts in tables: patterns across resources, and frequent shapes."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from derigraph import Counts, Database, Per, StudyTable
from derigraph.output.charts import CHART_FORMATS
from derigraph.results.counts import with_labels
from derigraph.service.routes.context import (
    EXAMPLE,
    Context,
    GuessedShares,
    ScopeParameters,
    Text,
    Texts,
)
from derigraph.service.routes.tables import (
    TableAnswer,
    TableParameters,
    attachment,
    file_responses,
    serve_table,
)

router = APIRouter(prefix="/api", tags=["count"])


class CountParameters(ScopeParameters, TableParameters):
    """Count each pattern in each resource."""

    q: Texts = Field(
        min_length=1,
        max_length=100,
        description="The patterns. `@table5` stands for a set of them.",
        examples=[[EXAMPLE]],
    )
    label: Texts = Field([], description="A heading for each pattern.")
    per: Per | None = Field(None, description="Without it, counts are raw, unless by language.")
    by_language: bool = Field(False, description="A row for each language, with ranges.")

    def run(self, db: Database) -> Counts:
        patterns = with_labels(self.q, self.label)
        return db.counts(
            patterns,
            self.resource or None,
            per=self.per,
            by_language=self.by_language,
            syntax=self.syntax,
        )


class CountsChart(CountParameters):
    """The counts as a picture."""

    kind: Literal["heatmap", "bars"] = "heatmap"
    format: Literal["svg", "pdf", "png"] = "svg"


class ResourceCounts(BaseModel):
    """A count is null where the resource has no value for an attribute that the pattern names."""

    resource: str = ""
    language: str = Field("", description="With `by_language`, in place of `resource`.")
    counts: list[int | float | None]
    resources: Sequence[str] = Field((), description="Those of the language.")
    ranges: Sequence[tuple[float, float] | None] = Field(
        (), description="Their least and greatest shares; null with fewer than two."
    )


class CountTable(TableAnswer):
    """What ``derigraph counts --output json`` prints."""

    rows: Sequence[ResourceCounts]
    patterns: Sequence[str]
    labels: Sequence[str]
    per: Per
    absent_tags: Mapping[str, Sequence[str | None]] = Field(
        {},
        description="Zeros that are no finding: by resource, the tag that each pattern lacks.",
    )
    outside_scope: Mapping[str, Sequence[str | None]] = Field(
        {}, description="All counts that are no finding: by row, what is not recorded."
    )
    note_patterns: Sequence[int] = Field(description="The pattern that each note is about.")


class ShapeParameters(TableParameters):
    """The most frequent subtrees of a resource, by their parts of speech."""

    resource: Text
    size: int = Field(3, description="The number of words.")
    top: int = Field(20, ge=1)

    def run(self, db: Database) -> StudyTable:
        return db.shape_table(self.resource, self.size, self.top)

    def answer(self, db: Database, offset: int, limit: int | None) -> list[dict[str, Any]]:
        table = self.run(db).page(offset, limit)
        guessed = table.provenance.as_json()
        return [{**shape, "label": shape["shape"], **guessed} for shape in table.records()]


class ShapeRow(GuessedShares):
    """``count`` is the number of hits of ``pattern``."""

    pattern: str
    label: str
    count: int


serve_table(router, "counts", CountParameters, CountTable)
serve_table(router, "shapes", ShapeParameters, list[ShapeRow])


@router.get(
    "/counts/chart", response_class=Response, responses=file_responses(CHART_FORMATS.values())
)
def chart_counts(context: Context, request: Annotated[CountsChart, Query()]) -> Response:
    """The counts as a figure for a paper."""
    counts = request.run(context.export_db)
    chart = counts.chart(request.kind, request.format)
    headers = attachment(f"{counts.name}.{request.format}")
    return Response(chart, headers=headers, media_type=CHART_FORMATS[request.format])
