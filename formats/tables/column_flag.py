"""``--columns``: the roles that a user gives to columns, by name, by number or in order.

base=Quelle,derived=Wort      base=2,derived=1      derived,pos,_,base      base=Verb:VERB
"""

from typing import Final

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.headers import squeezed
from derigraph.formats.tables.evidence import is_tag
from derigraph.model.errors import DerigraphError

SKIPPED: Final = "_"


def roles_in_order(flag: str) -> dict[int, str] | None:
    """The role of each column, if the flag lists them in order; None if it names columns."""
    if "=" in flag:
        return None
    return {at: _checked(role.strip()) or SKIPPED for at, role in enumerate(flag.split(","))}


def named_roles(flag: str) -> list[tuple[str, str]]:
    """Each role, such as ``base`` or ``base:VERB``, with the column that it is given to."""
    roles = []
    for item in filter(str.strip, flag.split(",")):
        role, _, column = (part.strip() for part in item.partition("="))
        name, colon, tag = column.rpartition(":")
        if not role or not column:
            raise DerigraphError(
                f"--columns cannot use {item!r}\nGive each item as ROLE=HEADER, as in "
                "base=Quelle,derived=Wort; or list roles alone, as in derived,base."
            )
        roles.append((f"{role}:{tag}", name) if colon and is_tag(tag) else (_checked(role), column))
    return roles


def roles_under(header: Cells, roles: list[tuple[str, str]]) -> dict[int, str] | None:
    """The roles by place, if this row is the header; None if it lacks one of their columns."""
    placed: dict[int, str] = {}
    for role, column in roles:
        if (at := place_of(column, header, placed)) is None:
            return None
        placed[at] = role
    return placed


def place_of(column: str, header: Cells, taken: dict[int, str]) -> int | None:
    """The first free column with this name; or else with this number, counted from 1."""
    wanted = squeezed(column)
    for at, name in enumerate(header):
        if at not in taken and (squeezed(name) == wanted if wanted else name == column):
            return at
    is_number = column.isdecimal() and len(column) < 6 and 0 < int(column) <= len(header)
    return int(column) - 1 if is_number else None


def _checked(role: str) -> str:
    _, colon, tag = role.partition(":")
    if colon and not is_tag(tag):
        raise DerigraphError(
            f"--columns gives a column the tag {tag!r}, which is no part of speech\n"
            "Use a Universal tag, as in base:VERB."
        )
    return role
