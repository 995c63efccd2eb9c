"""Whole families: as data, as pictures, and side by side."""

from dataclasses import replace
from typing import Annotated, Final, Literal

from fastapi import APIRouter, Query, Response
from pydantic import Field

from derigraph import EdgeKind, Family, FamilyVersion
from derigraph.output.drawing.files import PICTURE_FORMATS
from derigraph.service.routes.context import Context, Parameters, Text, Texts
from derigraph.service.routes.tables import file_responses

router = APIRouter(prefix="/api", tags=["families"])

_PICTURES: Final = file_responses(format.media_type for format in PICTURE_FORMATS.values())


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
    """One lemma. A resource that lacks it is searched again, ignoring upper and lower case."""

    lemma: Text = Field(max_length=500)
    resource: Texts = Field([], description="The resources to compare; all, if none is named.")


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
def comparison(
    context: Context, request: Annotated[ComparisonRequest, Query()]
) -> list[FamilyVersion]:
    """A lemma's family in each resource that has it, and where they disagree."""
    return context.db.compare_families(request.lemma, request.resource or None)
