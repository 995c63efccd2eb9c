"""Finding the lexemes that match a pattern."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Final

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from derigraph import Database, DerigraphError, Family, Hit, HitTable, Lexeme, Results
from derigraph.service.problems import SuggestedRepair
from derigraph.service.routes.context import (
    Context,
    GuessedShares,
    PatternParameters,
    Repairs,
    Text,
    Texts,
)
from derigraph.service.routes.tables import TableParameters, serve_download
from derigraph.service.settings import variable

router = APIRouter(prefix="/api", tags=["search"])

_MOST_FAMILIES: Final = 50
_GROUP: Final = TypeAdapter(dict[str, str | float | None])


class SearchParameters(PatternParameters):
    """Which hits, in what order."""

    group: str | None = Field(
        None,
        description="Only the hits of one group: its values as a JSON object, with null for none.",
        examples=['{"suffix": "er"}'],
    )
    sort: Text | None = Field(None, description="An attribute; after a minus, descending.")
    sample: int | None = Field(None, ge=0, description="Keep this many hits, drawn at random.")
    seed: int = Field(0, description="The same seed gives the same sample.")

    def run(self, db: Database) -> Results:
        """The library's answer."""
        return db.query(
            self.q,
            self.resource or None,
            group=self._group(),
            sort=self.sort,
            sample=self.sample,
            seed=self.seed,
            syntax=self.syntax,
        )

    def _group(self) -> dict[str, str | float | None]:
        try:
            return _GROUP.validate_json(self.group or "{}", strict=True)
        except ValidationError:
            raise DerigraphError('group: give a JSON object such as {"suffix": "er"}') from None


class PageRequest(SearchParameters):
    """One page of hits."""

    offset: int = Field(0, ge=0)
    limit: int = Field(20, ge=0, description="0 gives only the total.")
    families: bool = Field(False, description=f"Add the trees of up to {_MOST_FAMILIES} hits.")


class HitParameters(SearchParameters, TableParameters):
    """Every hit, as a table."""

    column: Texts = Field([], description="Attributes, such as `lemma` or `n.pos`.")

    def file(self, db: Database) -> HitTable:
        return self.run(db).as_table(self.column)


class HitWord(BaseModel):
    """The main attributes of a lexeme. The route for its family gives them all."""

    model_config = ConfigDict(from_attributes=True)

    id: str
    lemma: str
    pos: str | None
    prefix: str | None = Field(description="The prefix that it adds to its parent.")
    suffix: str | None = Field(description="The suffix that it adds to its parent.")


class ListedHit(HitWord):
    """A lexeme that matches the first node of the pattern."""

    resource: str
    witness: list[HitWord] = Field(
        description="A word for each node of the pattern, this one first."
    )
    named: dict[str, HitWord] = Field(description="The words of the witness at the named nodes.")
    family: int | None = Field(description="The position of its tree in `families`.")


class Page(GuessedShares):
    """``total`` counts every match, whatever the page or the sample."""

    total: int
    offset: int
    limit: int
    results: list[ListedHit]
    families: list[Family]
    notes: Sequence[str] = Field(description="What a reader of the total should know.")
    repairs: Repairs
    citations: list[str] = Field(description="Whom to credit for the resources searched.")


class Explained(BaseModel):
    """A pattern in English and in Cypher. The Cypher is only shown: no route accepts any."""

    reading: str = Field(description="The pattern in plain English.")
    cypher: str
    parameters: Mapping[str, Mapping[str, object]] = Field(description="For each resource.")
    text: str = Field(description="All three, as `query --explain` prints them.")


@router.get("/query")
def query(context: Context, request: Annotated[PageRequest, Query()]) -> Page:
    """Count the matches of a pattern, and give a page of them."""
    if request.limit > (most := context.settings.max_page):
        raise DerigraphError(f"limit: at most {most} ({variable('max_page')}); or export them all")
    if request.families and request.limit > _MOST_FAMILIES:
        raise DerigraphError(f"limit: at most {_MOST_FAMILIES} with families")
    results = request.run(context.db)
    hits = results.page(request.offset, request.limit)
    families, places = _families(hits if request.families else [])
    return Page(
        total=results.total,
        offset=request.offset,
        limit=request.limit,
        results=[_result(hit, places.get(hit.lexeme)) for hit in hits],
        families=families,
        notes=results.notes,
        repairs=[
            note.repair and SuggestedRepair.model_validate(note.repair) for note in results.notes
        ],
        citations=results.citations,
        **results.provenance.as_json(),
    )


@router.post("/query")
def query_by_post(context: Context, request: PageRequest) -> Page:
    """The same, with the parameters as JSON."""
    return query(context, request)


serve_download(router, "query", HitParameters)


@router.get("/explain")
def explain(context: Context, request: Annotated[PatternParameters, Query()]) -> Explained:
    """Check a pattern and say what it means, without running it."""
    found = context.db.explain(request.q, request.resource or None, syntax=request.syntax)
    return Explained(
        reading=found.reading, cypher=found.cypher, parameters=found.parameters, text=str(found)
    )


def _families(hits: Sequence[Hit]) -> tuple[list[Family], dict[Lexeme, int]]:
    """Each tree once, since neighbouring hits often share one; and where each word's tree is."""
    families: list[Family] = []
    places: dict[Lexeme, int] = {}
    for hit in hits:
        if hit.lexeme not in places:
            places.update(dict.fromkeys(hit.family.lexemes, len(families)))
            families.append(replace(hit.family, match=None, witness=frozenset()))
    return families, places


def _result(hit: Hit, family: int | None) -> ListedHit:
    return ListedHit(
        **dict(HitWord.model_validate(hit.lexeme)),
        resource=hit.lexeme.resource,
        witness=list(map(HitWord.model_validate, hit.witness)),
        named={name: HitWord.model_validate(lexeme) for name, lexeme in hit.named.items()},
        family=family,
    )
