"""What every route is given: the store, the limits, and the parameters that they share."""

import threading
from dataclasses import dataclass
from typing import Annotated, TypedDict

from fastapi import Depends, Request
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from derigraph.database import Database
from derigraph.query import Syntax
from derigraph.service.settings import Settings

Text = Annotated[str, Field(min_length=1)]
Texts = Annotated[list[Text], BeforeValidator(lambda x: [x] if isinstance(x, str) else x)]
"""A repeated parameter. In a JSON body, a single string will do."""

EXAMPLE = '[pos="VERB"]([pos="NOUN"], [pos="NOUN"])'


class Parameters(BaseModel):
    """A misspelt name is refused: to ignore ``resources=x`` would give a count over everything."""

    model_config = ConfigDict(extra="forbid")


class Scoped(Parameters):
    """Where to look, and how the patterns are spelt."""

    resource: Texts = Field([], description="The resources to search; all, if none is named.")
    syntax: Syntax = Syntax.DERIGRAPH


class Asked(Scoped):
    """One pattern."""

    q: str = Field(min_length=0, description="The pattern.", examples=[EXAMPLE])


class Limits(TypedDict):
    """The keywords that stop a query."""

    timeout: float
    cancel: threading.Event


@dataclass(frozen=True)
class _Context:
    db: Database
    settings: Settings
    cancel: threading.Event

    @property
    def limits(self) -> Limits:
        return {"timeout": self.settings.timeout, "cancel": self.cancel}

    @property
    def export_limits(self) -> Limits:
        return {"timeout": self.settings.export_timeout, "cancel": self.cancel}


async def _context(request: Request) -> _Context:
    return _Context(request.app.state.db, request.app.state.settings, request.state.cancel)


Context = Annotated[_Context, Depends(_context)]
