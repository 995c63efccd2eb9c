"""A pattern's hits in groups, counted or measured."""

from collections.abc import Sequence
from typing import Annotated, Final

from fastapi import APIRouter, Query
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from derigraph import Database, DerigraphError, Groups
from derigraph.output.table_formats import TableFormat
from derigraph.service.downloads import TABLE_FILES, download
from derigraph.service.routes.context import (
    Context,
    Guesswork,
    PatternParameters,
    Repairs,
    Texts,
    repairs_of,
)

router = APIRouter(prefix="/api", tags=["count"])

_MOST_COLUMNS: Final = 40

GroupValue = str | int | float | None


class GroupParameters(PatternParameters):
    """A pattern's hits, by the values of some attributes."""

    by: Texts = Field([], max_length=8, examples=[["suffix"]])
    measure: Texts = Field(
        [],
        max_length=20,
        description="`types`, `tokens`, `hapaxes`, `productivity`, or the `sum`, `mean`, `median` "
        "or `count` of an attribute. With no `by`, all hits are one group.",
        examples=[["tokens", "mean(depth)"]],
    )
    cross: bool = Field(
        False,
        description="Make a cross table, if there are two attributes, at most one measure, "
        f"and at most {_MOST_COLUMNS} values of the second attribute.",
    )

    def run(self, db: Database) -> Groups:
        """The library's answer."""
        if not self.by and not self.measure:
            raise DerigraphError("by: name an attribute to group by, or a measure")
        resources = self.resource or None
        return db.measure(self.q, self.measure, resources, by=self.by, syntax=self.syntax)

    def crosses(self, groups: Groups) -> bool:
        """Whether a cross table was asked for and can be made."""
        return self.cross and groups.can_cross and len(groups.axis(1)) <= _MOST_COLUMNS


class GroupsRequest(GroupParameters):
    """A page of groups, the largest first; or a page of the rows of a cross table."""

    offset: int = Field(0, ge=0)
    limit: int = Field(100, ge=0)


class GroupsExport(GroupParameters):
    """Every group, as a file."""

    format: TableFormat = TableFormat.TSV


class GroupRow(BaseModel):
    """Null stands for no value."""

    values: Sequence[GroupValue]
    count: int
    measured: Sequence[int | float | None] = Field(
        default=(), description="One for each of `measures`."
    )


class CrossAxes(BaseModel):
    """The frame of a cross table, whose cells are the groups in `rows`."""

    sides: Sequence[GroupValue] = Field(description="The first attribute's values on this page.")
    tops: Sequence[GroupValue] = Field(description="All the values of the second.")
    height: int = Field(description="The number of sides, on this page or not.")


class GroupTable(Guesswork):
    """A hit counts once in every group that it can be in."""

    total: int = Field(description="The number of hits.")
    groups: int = Field(description="The number of groups, on this page or not.")
    by: Sequence[str]
    measures: Sequence[str] = ()
    rows: list[GroupRow]
    cross: CrossAxes | None = None
    notes: Sequence[str]
    repairs: Repairs = ()


@router.get("/groups", response_model_exclude_unset=True)
def groups(context: Context, request: Annotated[GroupsRequest, Query()]) -> GroupTable:
    """Count or measure a pattern's hits by attributes of its first node, or of named ones."""
    found = request.run(context.db)
    table = GroupTable(
        total=found.total,
        groups=len(found.rows),
        by=found.by,
        rows=[],
        notes=found.notes,
        **found.provenance.as_json(),
    )
    page = slice(request.offset, request.offset + request.limit)
    positions: Sequence[int] = range(len(found.rows))[page]
    if request.crosses(found):
        sides = found.axis(0)
        table.cross = CrossAxes(sides=sides[page], tops=found.axis(1), height=len(sides))
        shown = set(sides[page])
        positions = [at for at, group in enumerate(found.rows) if group.values[0] in shown]
    table.rows = [_row(found, at) for at in positions]
    if found.measures:
        table.measures = found.measures
    if found.notes:
        table.repairs = repairs_of(found.notes)
    return table


@router.get("/groups/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_groups(context: Context, request: Annotated[GroupsExport, Query()]) -> StreamingResponse:
    """Every group as a table."""
    found = request.run(context.export_db)
    table = found.cross_table() if request.crosses(found) else found.table()
    return download("groups", *table, request.format, found.footnotes())


def _row(found: Groups, at: int) -> GroupRow:
    row = GroupRow(values=found.rows[at].values, count=found.rows[at].matches)
    if found.measures:
        row.measured = found.measured[at]
    return row
