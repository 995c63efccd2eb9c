"""Studies that only read: a list of words, derivational networks, and two resources compared."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Final, Self

from fastapi import APIRouter, Query
from fastapi.responses import StreamingResponse
from pydantic import Field, model_validator

from derigraph import Database, DifferenceKind, Differences, NetworkView, StudyTable
from derigraph.output.table_formats import TableFormat
from derigraph.service.downloads import TABLE_FILES, download
from derigraph.service.routes.context import Context, Guesswork, Parameters, Text, Texts
from derigraph.studies.networks import MOST_ORDERS

router = APIRouter(prefix="/api", tags=["studies"])

_MOST_WORDS: Final = 50_000


class WordListParameters(Parameters):
    """A list of words."""

    word: Texts = Field(min_length=1, max_length=_MOST_WORDS, examples=[["teach", "teacher"]])
    pos: list[str] = Field([], description="A tag for each word, which may be empty; or none.")

    @model_validator(mode="after")
    def _a_tag_for_each_word(self) -> Self:
        if self.pos and len(self.pos) != len(self.word):
            raise ValueError("give as many tags as words, or none")
        return self

    def words(self) -> list[tuple[str, str]]:
        """Each word with its tag."""
        return list(zip(self.word, self.pos or [""] * len(self.word), strict=True))


class LookupRequest(WordListParameters):
    """Words to look up."""

    resource: Texts = Field([], description="The resources to search; all, if none is named.")
    show: Texts = Field([], max_length=50, description="The columns, if not the usual ones.")

    def run(self, db: Database) -> StudyTable:
        """Ask the library."""
        return db.lookup(self.words(), self.resource or None, show=self.show)


class LookupExport(LookupRequest):
    """The rows as a file."""

    format: TableFormat = TableFormat.TSV


class NetworksRequest(WordListParameters):
    """Bases in one resource."""

    resource: Text
    by: Text | None = Field(None, description="The attribute that gives a derivative's category.")
    orders: int = Field(3, ge=1, le=MOST_ORDERS)
    secondary: bool = Field(False, description="Whether to follow secondary edges too.")
    view: NetworkView = NetworkView.BASES

    def run(self, db: Database) -> StudyTable:
        """Ask the library."""
        options = self.model_dump(include={"by", "orders", "secondary", "view"})
        return db.networks(self.words(), self.resource, **options)


class NetworksExport(NetworksRequest):
    """The networks as a file."""

    format: TableFormat = TableFormat.TSV


class DiffParameters(Parameters):
    """Two resources."""

    first: Text
    second: Text
    kind: list[DifferenceKind] = Field(
        [], description="Only rows of these kinds; all, if none is named."
    )

    def run(self, db: Database) -> Differences:
        """Ask the library."""
        return db.diff(self.first, self.second).only(self.kind)


class DiffRequest(DiffParameters):
    """A page of the differences."""

    offset: int = Field(0, ge=0)
    limit: int = Field(100, ge=0)


class DiffExport(DiffParameters):
    """Every difference, as a file."""

    format: TableFormat = TableFormat.TSV


class StudyAnswer(Guesswork):
    """The rows that the command line prints. Null stands for no value."""

    columns: Sequence[str]
    rows: Sequence[Mapping[str, bool | int | float | str | None]]
    notes: Sequence[str]


class DiffAnswer(StudyAnswer):
    """A page of rows, each a word that the two resources do not have alike."""

    total: int = Field(description="The number of rows of the chosen kinds, on this page or not.")
    summary: str


@router.get("/lookup")
def lookup(context: Context, request: Annotated[LookupRequest, Query()]) -> StudyAnswer:
    """A row for each word, in order: whether it was found, its root, its family's size..."""
    return _answer(request.run(context.db))


@router.post("/lookup")
def lookup_by_post(context: Context, request: LookupRequest) -> StudyAnswer:
    """The same, with the parameters as JSON."""
    return lookup(context, request)


@router.post("/lookup/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_lookup(context: Context, request: LookupExport) -> StreamingResponse:
    """The same rows as a file."""
    return _file("lookup", request.run(context.export_db), request.format)


@router.get("/networks")
def networks(context: Context, request: Annotated[NetworksRequest, Query()]) -> StudyAnswer:
    """The derivational networks of some bases, the maximum network, and each base's saturation."""
    return _answer(request.run(context.db))


@router.post("/networks")
def networks_by_post(context: Context, request: NetworksRequest) -> StudyAnswer:
    """The same, with the parameters as JSON."""
    return networks(context, request)


@router.post("/networks/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_networks(context: Context, request: NetworksExport) -> StreamingResponse:
    """The same rows as a file."""
    return _file("networks", request.run(context.export_db), request.format)


@router.get("/diff")
def diff(context: Context, request: Annotated[DiffRequest, Query()]) -> DiffAnswer:
    """The words that two resources derive or tag differently, or that only one has."""
    found = request.run(context.db)
    page = found.rows[request.offset :][: request.limit]
    return DiffAnswer(
        columns=found.header,
        rows=StudyTable(found.header, page).records(),
        notes=found.notes,
        total=len(found.rows),
        summary=found.summary,
        **found.provenance.as_json(),
    )


@router.get("/diff/export", response_class=StreamingResponse, responses=TABLE_FILES)
def export_diff(context: Context, request: Annotated[DiffExport, Query()]) -> StreamingResponse:
    """Every difference, as a table that `patch` takes."""
    return _file("diff", request.run(context.export_db), request.format)


def _answer(table: StudyTable) -> StudyAnswer:
    return StudyAnswer(
        columns=table.header, rows=table.records(), notes=table.notes, **table.provenance.as_json()
    )


def _file(name: str, table: StudyTable, format: TableFormat) -> StreamingResponse:
    return download(name, table.header, table.rows, format, table.provenance.footnotes())
