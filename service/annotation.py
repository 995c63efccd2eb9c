"""The service behind ``derigraph annotate``: a queue of families, and one file that it writes."""

from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, FastAPI, Request
from pydantic import BaseModel, Field

from derigraph.harmonise.annotation.review import Order, Review
from derigraph.service.application import application
from derigraph.service.same_origin import SameOrigin
from derigraph.service.settings import Settings


class Entry(BaseModel):
    """A family in the queue."""

    id: int
    name: str
    doubt: float = Field(description="How many of its edges the model expects to have got wrong.")
    annotated: bool
    draft: bool = Field(description="Whether it has changes that are saved but not confirmed.")


class Queue(BaseModel):
    """Every family on offer, annotated or not."""

    file: str
    notice: str
    families: list[Entry]


class Word(BaseModel):
    """Empty text, and 0, mean that the resource does not say."""

    lemma: str
    pos: str
    gender: str
    homonym: int


class Candidate(BaseModel):
    """A relation to keep or reject. Its ends are positions in ``words``."""

    base: int
    derived: int
    kept: bool
    proposed: bool
    score: float
    attributes: dict[str, list[str]]


class Worksheet(Entry):
    """A family as the annotator last left it."""

    words: list[Word]
    edges: list[Candidate]
    fault: str | None = Field(description="Why the kept edges are no forest.")


class Decisions(BaseModel):
    """Only a forest can be confirmed; anything can be saved as a draft."""

    kept: list[bool] = Field(description="One flag for each of the family's edges, in order.")
    confirm: bool = False


async def _review(request: Request) -> Review:
    review: Review = request.app.state.review
    return review


Work = Annotated[Review, Depends(_review)]
router = APIRouter(prefix="/api")


def create_annotation_app(review: Review, path: Path) -> FastAPI:
    """The annotation page. ``path`` is the file that ``review`` saves to."""
    app = application("Derigraph annotation", "annotate.html", Settings(), router)
    app.state.review, app.state.path = review, path
    app.add_middleware(SameOrigin)
    return app


@router.get("/queue")
def queue(review: Work, request: Request, order: Order = Order.DOUBTFUL, seed: int = 0) -> Queue:
    """The most doubtful families first, or a random order whose start is a uniform sample."""
    families = [Entry(**summary._asdict()) for summary in review.families(order, seed)]
    return Queue(file=request.app.state.path.name, notice=review.notice, families=families)


@router.get("/queue/{id}")
def family(review: Work, id: int) -> Worksheet:
    """One family, with the model's proposal."""
    sheet = review.family(id)
    return Worksheet(
        **dict(Entry(**sheet.summary._asdict())),
        words=[Word(**word._asdict()) for word in sheet.words],
        edges=[Candidate(**edge._asdict()) for edge in sheet.edges],
        fault=review.fault(id, [edge.kept for edge in sheet.edges]),
    )


@router.put("/queue/{id}")
def decide(review: Work, id: int, decisions: Decisions) -> Worksheet:
    """Save decisions. The file has been replaced, atomically, by the time that this answers."""
    save = review.confirm if decisions.confirm else review.save_draft
    save(id, decisions.kept)
    return family(review, id)


@router.delete("/queue/{id}")
def withdraw(review: Work, id: int) -> Worksheet:
    """Forget the decisions on a family."""
    review.withdraw(id)
    return family(review, id)


@router.post("/retrain", status_code=204)
def retrain(review: Work) -> None:
    """Learn from what has been confirmed, which renews the proposals and the order of doubt."""
    review.retrain()
