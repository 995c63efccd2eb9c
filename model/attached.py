"""The values that a user has attached to a word. They stand in column 10."""

from collections.abc import Collection, Mapping
from typing import Any, Final

from derigraph.model.columns import format_misc, parse_misc
from derigraph.model.forest import Row

ATTACHED: Final = "attached"


def attached_values(row: Row) -> Mapping[str, Any]:
    """A word's values, by the names of their attributes."""
    values = parse_misc(row.misc).get(ATTACHED) if ATTACHED in row.misc else None
    return values if isinstance(values, dict) else {}


def with_values(row: Row, attributes: Collection[str], values: Mapping[str, Any]) -> Row:
    """The row with these values, in place of any that it has for ``attributes``."""
    before = attached_values(row)
    after = {name: value for name, value in before.items() if name not in attributes} | dict(values)
    if after == before:
        return row
    misc = dict(parse_misc(row.misc))
    if not isinstance(earlier := misc.pop(ATTACHED, {}), dict):
        misc[f"original_{ATTACHED}"] = earlier
    return row._replace(misc=format_misc(misc | ({ATTACHED: after} if after else {})))
