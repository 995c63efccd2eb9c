"""Whole families: as data, as pictures, and side by side."""

from dataclasses import replace
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from derigraph import DerigraphError, EdgeKind, Family, Hit, Lexeme
from derigraph.drawing.files import PICTURE_FORMATS
from derigraph.service.comparison import Disagreement, disagreements, lemma_pattern
from derigraph.service.downloads import file_responses
from derigraph.service.routes.context import Context, Parameters, Text, Texts

router = APIRouter(prefix="/api", tags=["families"])

_PICTURES: Final = file_responses(format.media_type for format in PICTURE_FORMATS.values())
_MOST_VERSIONS: Final = 100


class DrawingParameters(Parameters):
    """A picture of the family of one lexeme, which is marked as the match."""

    resource: Text
    id: Text
    format: Literal["svg", "tikz", "dot"] = "svg"
    witness: Texts = Field([], description="More ids to mark.")
    only: Texts = Field([], description="Draw these ids, the marked ones and their ancestors.")
    dashed: bool = Field(True, description="Whether to draw secondary and compound edges.")
    match: bool = Field(True, description="Whether to mark the lexeme as the match.")


class DrawingRequest(DrawingParameters):
    """The same, with captions."""

    names: dict[str, str] = Field({}, description="By id, the name of a word's node.")
    remarks: dict[str, str] = Field({}, description="By id, a remark to write after a word.")


class ComparisonRequest(Parameters):
    """One lemma; in another case, where a resource has only that."""

    lemma: Text = Field(max_length=500)
    resource: Texts = Field([], description="The resources to compare; all, if none is named.")


class Version(BaseModel):
    """A tree in which one resource has the lemma. Homonyms may stand in several."""

    resource: str
    id: str
    family: Family
    disagreements: list[Disagreement]


@router.get("/families/{resource}/{id:path}")
def family(context: Context, resource: str, id: str) -> Family:
    """The tree of a lexeme, with the edges that harmonisation left out of it."""
    return context.db.family(resource, id)


@router.get("/drawing", response_class=Response, responses=_PICTURES)
def drawing(context: Context, request: Annotated[DrawingParameters, Query()]) -> Response:
    """A family as SVG, TikZ or Graphviz."""
    return drawing_by_post(context, DrawingRequest(**dict(request)))


@router.post("/drawing", response_class=Response, responses=_PICTURES)
def drawing_by_post(context: Context, request: DrawingRequest) -> Response:
    """The same, with the parameters as JSON."""
    found = family(context, request.resource, request.id)
    match = found.match if request.match else None
    witness = frozenset(filter(None, [match, *request.witness]))
    edges = tuple(
        edge
        for edge in found.edges
        if request.dashed or edge.kind == EdgeKind.TREE or {edge.base, edge.derived} <= witness
    )
    found = replace(found, match=match, witness=witness, edges=edges)
    found = found.restricted(request.only) if request.only else found
    format = PICTURE_FORMATS[request.format]
    picture = format.draw(found.captioned(request.names, request.remarks))
    return Response(picture, media_type=format.media_type)


@router.get("/comparison")
def comparison(context: Context, request: Annotated[ComparisonRequest, Query()]) -> list[Version]:
    """A lemma's family in each resource that has it, and where they disagree."""
    results = context.db.query(lemma_pattern(request.lemma), request.resource or None)
    if results.total > _MOST_VERSIONS:
        raise DerigraphError(f"{results.total} words have this lemma; choose fewer resources")
    hits = list(results)
    # German Spielen is not spielen, so another case counts only where this one is missing.
    exact = {hit.lexeme.resource for hit in hits if hit.lexeme.lemma == request.lemma}
    trees: dict[Lexeme, Hit] = {}
    for hit in hits:
        if hit.lexeme.lemma == request.lemma or hit.lexeme.resource not in exact:
            trees.setdefault(hit.family.root, hit)
    hits = list(trees.values())
    return [
        Version(
            resource=hit.lexeme.resource, id=hit.lexeme.id, family=hit.family, disagreements=found
        )
        for hit, found in zip(hits, disagreements([hit.family for hit in hits]), strict=True)
    ]
