"""Text → pattern. What can be refused without looking at data is refused here, with a position."""

import re
from functools import lru_cache

from derigraph.model.errors import DerigraphError, QueryError
from derigraph.query.language.builder import build
from derigraph.query.language.repairs import with_repair
from derigraph.query.language.tree import Pattern
from derigraph.query.language.vocabulary import LENGTH, Syntax


@lru_cache(maxsize=256)
def parse(text: str, syntax: str = Syntax.DERIGRAPH) -> Pattern:
    """Read a pattern, or raise a QueryError, which has a repair if the mistake is a common one."""
    if syntax not in list(Syntax):
        raise DerigraphError(f"unknown syntax {syntax!r}: choose {' or '.join(Syntax)}")
    if len(text) > LENGTH.most:
        raise QueryError(str(LENGTH), text, LENGTH.most)
    if broken := re.search(r"[\ud800-\udfff]", text):
        mended = re.sub(r"[\ud800-\udfff]", "\ufffd", text)
        raise QueryError("this is not valid Unicode; type it as UTF-8", mended, broken.start())
    try:
        return build(text, Syntax(syntax))
    except QueryError as error:
        raise with_repair(error, Syntax(syntax)) from None
