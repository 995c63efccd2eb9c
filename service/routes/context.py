"""What every route is given: the store, the limits, and the parameters that they share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from derigraph import Database, Syntax
from derigraph.service.problems import SuggestedRepair
from derigraph.service.settings import Settings

Text = Annotated[str, Field(min_length=1)]
Texts = Annotated[list[Text], BeforeValidator(lambda x: [x] if isinstance(x, str) else x)]
"""A repeated parameter. In a JSON body, a single string will do."""

EXAMPLE = '[pos="VERB"]([pos="NOUN"], [pos="NOUN"])'


class Parameters(BaseModel):
    """A misspelt name is refused: to ignore ``resources=x`` would give a count over everything."""

    model_config = ConfigDict(extra="forbid")


class ScopeParameters(Parameters):
    """Where to look, and how the patterns are spelt."""

    resource: Texts = Field([], description="The resources to search; all, if none is named.")
    syntax: Syntax = Syntax.DERIGRAPH


class PatternParameters(ScopeParameters):
    """One pattern."""

    q: str = Field(min_length=0, description="The pattern.", examples=[EXAMPLE])


class GuessedShares(BaseModel):
    """Part of each answer with a count, which warns where 5% or more of it rests on guesses."""

    guessed: Mapping[str, float] = Field({}, description="That share, in each such resource.")
    warning: str | None = Field(None, description="The same in one line, with what to do.")


Repairs = Annotated[
    Sequence[SuggestedRepair | None],
    Field(description="For each of the `notes`, the change to the pattern that it offers."),
]


@dataclass(frozen=True)
class _Context:
    db: Database
    """The store, with one time limit for all that this request asks of it."""
    export_db: Database
    """The same, with the longer limit of a download."""
    settings: Settings


async def _context(request: Request) -> _Context:
    db, settings, cancel = request.app.state.db, request.app.state.settings, request.state.cancel
    return _Context(
        db.within(settings.timeout, cancel), db.within(settings.export_timeout, cancel), settings
    )


Context = Annotated[_Context, Depends(_context)]
