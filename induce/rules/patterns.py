"""The patterns in ``ends``, ``starts`` and the context of ``infix``, as regular expressions."""

import re
from collections.abc import Mapping, Sequence
from typing import Final

MAX_REPEATS: Final = 4
"""There are no groups, so the repeats in a pattern bound how far matching can backtrack."""

_ITEM: Final = re.compile(r"(?:<(?P<name>\w+)>|\[(?P<set>[^\]]+)\]|(?P<one>.))(?P<repeat>[*+?]?)")


class PatternError(ValueError):
    """A pattern is faulty at ``offset``."""

    def __init__(self, cause: str, offset: int, hint: str) -> None:
        super().__init__(cause)
        self.offset, self.hint = offset, hint


def translate(pattern: str, classes: Mapping[str, Sequence[str]]) -> str:
    """The regular expression for a pattern. The names of ``classes`` are in lower case."""
    items = list(_ITEM.finditer(pattern))
    repeated = [item for item in items if item["repeat"]]
    if len(repeated) > MAX_REPEATS:
        raise PatternError(
            f"a pattern may have at most {MAX_REPEATS} of *, + and ?",
            repeated[MAX_REPEATS].start("repeat"),
            "Write it as several patterns.",
        )
    return "".join(_expression(item, classes) + item["repeat"] for item in items)


def _expression(item: re.Match[str], classes: Mapping[str, Sequence[str]]) -> str:
    if name := item["name"]:
        if name not in classes:
            hint = "Define it above, as in: class V = a, e, i, o, u"
            raise PatternError("there is no such class of letters", item.start(), hint)
        return f"(?:{'|'.join(map(re.escape, classes[name]))})"
    if letters := item["set"]:
        if re.search(r"^\^|.-.", letters):
            hint = "List every letter. To exclude letters, use not(...)."
            raise PatternError("brackets take no range and no ^", item.start(), hint)
        return f"[{re.escape(letters)}]"
    one = item["one"]
    if one in "*+?" or (one in "^$" and item["repeat"]):
        hint = "Put it after a letter, a class or a dot."
        raise PatternError("there is nothing to repeat here", item.end() - 1, hint)
    return one if one in ".^$" else re.escape(one)
