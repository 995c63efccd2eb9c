"""The resources, their provenance, the query language's vocabulary, and the health check."""

from collections.abc import Mapping
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel, Field

from derigraph import ResourceInfo, Statistics
from derigraph.query import ATTRIBUTES, OPERATORS, PATTERN_SETS
from derigraph.results.measures import measure_names
from derigraph.service.routes.context import Context, GuessedShares, Parameters, Texts

router = APIRouter(tags=["resources"])


class Described(BaseModel):
    """A resource, and its figures as in Tables 2 and 4 of the Universal Derivations paper."""

    resource: ResourceInfo
    statistics: Statistics


class ProvenanceRequest(Parameters):
    """The resources to describe."""

    resource: Texts = Field([], description="All, if none is named.")


class ProvenanceAnswer(GuessedShares):
    """What counts on some resources rest on."""

    citations: list[str] = Field(description="Whom to credit for each resource.")
    methods: list[str] = Field(description="For each, a sentence for a methods section.")


class Term(BaseModel):
    """An attribute or operator. A name that ends in a slash takes a key: `feats/Gender`."""

    name: str
    meaning: str


class QueryVocabulary(BaseModel):
    """The vocabulary of patterns."""

    attributes: list[Term]
    operators: list[Term]
    pattern_sets: Mapping[str, Mapping[str, str]]
    measures: list[str]


class Health(BaseModel):
    """The answer of a healthy service."""

    status: Literal["ok"] = "ok"
    resources: int


@router.get("/api/resources")
def resources(context: Context) -> list[ResourceInfo]:
    """The resources in the store."""
    return context.db.resources()


@router.get("/api/resources/{name}")
def resource(context: Context, name: str) -> Described:
    """One resource, with its statistics."""
    return Described(resource=context.db.resources(name)[0], statistics=context.db.statistics(name))


@router.get("/api/provenance")
def provenance(
    context: Context, request: Annotated[ProvenanceRequest, Query()]
) -> ProvenanceAnswer:
    """How much of the trees is guessed, and what ``--cite`` prints."""
    found = context.db.provenance(request.resource or None)
    citations = [each.credit for each in found.resources]
    return ProvenanceAnswer(citations=citations, methods=found.methods, **found.as_json())


@router.get("/api/language")
async def language() -> QueryVocabulary:
    """The attributes, operators and named sets of patterns."""
    return QueryVocabulary(
        attributes=[Term(name=each.name, meaning=each.meaning) for each in ATTRIBUTES],
        operators=[
            Term(name=each.symbol, meaning=each.reading or each.numeric_reading)
            for each in OPERATORS
        ],
        pattern_sets=PATTERN_SETS,
        measures=measure_names(),
    )


@router.get("/health")
def health(request: Request) -> Health:
    """200 while the store answers, and 503 while it does not. A busy service is still healthy."""
    return Health(resources=len(request.app.state.db.metadata()))
