"""What a user may settle about reading, where the content does not."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """Each field left as None is worked out from the file."""

    format: str | None = None
    encoding: str | None = None
    lang: str | None = None
    """The resource's label; it also picks one language out of a file that holds several."""
    columns: str | None = None
    """``base=Quelle,derived=Wort`` for a table's own headers; ``base,derived`` if it has none."""
    delimiter: str | None = None
    sheet: str | None = None
