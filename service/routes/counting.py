"""Counts in tables: patterns across resources, hits in groups, and frequent shapes."""

from collections.abc import Sequence
from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from derigraph import Counts, Database, Groups, Per
from derigraph.model.table import TableFormat
from derigraph.service.downloads import TABLE_FILES, download
from derigraph.service.routes.context import (
    EXAMPLE,
    Context,
    Guesswork,
    Parameters,
    PatternParameters,
    ScopeParameters,
    Text,
    Texts,
)

router = APIRouter(prefix="/api", tags=["count"])


class CountParameters(ScopeParameters):
    """Several patterns, each counted in each resource."""

    q: Texts = Field(
        min_length=1,
        max_length=100,
        description="The patterns. `@table5` stands for a set of them.",
        examples=[[EXAMPLE]],
    )
    per: Per = Per.RAW

    def run(self, db: Database) -> Counts:
        """The library's answer."""
        return db.counts(self.q, self.resource or None, per=self.per, syntax=self.syntax)


class CountsRequest(CountParameters):
    """The counts as JSON."""

    notes: bool = Field(False, description="Add the warnings that the command line would print.")


class CountsExport(CountParameters):
    """The counts as a file."""

    format: TableFormat = TableFormat.TSV


class ResourceCounts(BaseModel):
    """A count is null where the resource has no value for an attribute that the pattern names."""

    resource: str
    counts: list[int | float | None]


class CountTable(Guesswork):
    """What ``derigraph counts --output json`` prints."""

    patterns: list[str]
    rows: list[ResourceCounts]
    notes: Sequence[str] = ()


class GroupParameters(PatternParameters):
    """A pattern's hits, by the values of some attributes."""

    by: Texts = Field(min_length=1, max_length=8, examples=[["suffix"]])

    def run(self, db: Database) -> Groups:
        """The library's answer."""
        return db.group(self.q, self.by, self.resource or None, syntax=self.syntax)


class GroupsRequest(GroupParameters):
    """A page of groups, the largest first."""

    offset: int = Field(0, ge=0)
    limit: int = Field(100, ge=0)


class GroupsExport(GroupParameters):
    """Every group, as a file."""

    format: TableFormat = TableFormat.TSV


class GroupRow(BaseModel):
    """Null stands for no value."""

    values: Sequence[str | int | None]
    count: int


class GroupTable(Guesswork):
    """A hit counts once in every group that it can be in."""

    total: int = Field(description="The number of hits.")
    groups: int = Field(description="The number of groups, on this page or not.")
    by: Sequence[str]
    rows: list[GroupRow]
    notes: Sequence[str]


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
        table.notes = found.notes
    return table


@router.post("/counts", response_model_exclude_unset=True)
def counts_by_post(context: Context, request: CountsRequest) -> CountTable:
    """The same, with the parameters as JSON."""
    return counts(context, request)


@router.get("/counts/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_counts(context: Context, request: Annotated[CountsExport, Query()]) -> StreamingResponse:
    """The counts as a table."""
    found = request.run(context.export_db)
    return download("counts", *found.table(), request.format, found.footnotes())


@router.get("/groups", response_model_exclude_unset=True)
def groups(context: Context, request: Annotated[GroupsRequest, Query()]) -> GroupTable:
    """Count a pattern's hits by attributes of its first node, or of named ones."""
    found = request.run(context.db)
    page = found.rows[request.offset : request.offset + request.limit]
    rows = [GroupRow(values=values, count=count) for values, count in page]
    return GroupTable(
        total=found.total,
        groups=len(found.rows),
        by=found.by,
        rows=rows,
        notes=found.notes,
        **found.provenance.as_json(),
    )


@router.get("/groups/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_groups(context: Context, request: Annotated[GroupsExport, Query()]) -> StreamingResponse:
    """Every group as a table."""
    found = request.run(context.export_db)
    return download("groups", *found.table(), request.format, found.provenance.footnotes())


@router.get("/shapes", response_model_exclude_unset=True)
def shapes(context: Context, request: Annotated[ShapesRequest, Query()]) -> list[ShapeRow]:
    """The most frequent subtrees of a resource."""
    found = context.db.shapes(request.resource, request.size, request.top)
    guesswork = context.db.provenance(request.resource).as_json()
    return [
        ShapeRow(pattern=pattern, label=label, count=count, **guesswork)
        for pattern, label, count in found
    ]
