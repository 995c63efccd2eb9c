"""What a user may settle about reading, where the content does not."""

from dataclasses import dataclass

from derigraph.model.errors import DerigraphError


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
    na: str | None = None
    """All that stands for no word in a table, such as ``none,?``; ``empty`` if nothing does."""
    split_cells: str | None = None
    """What separates several words in a cell: characters, ``space``, or ``none``."""
    empty_base: str | None = None
    """What an empty base means in a table: the one ``above``, or that the word is a ``root``."""
    prefer_pos: str | None = None
    """Which homonym an untagged word means: the first that it has of such tags as ``VERB,NOUN``."""
    stress: str | None = None
    """Whether to ``join`` or to ``keep`` apart lemmas that differ only by a stress mark."""

    def __post_init__(self) -> None:
        for name, choices in (("empty_base", ("above", "root")), ("stress", ("join", "keep"))):
            if (given := getattr(self, name)) not in (None, *choices):
                flag = name.replace("_", "-")
                raise DerigraphError(f"--{flag} is {' or '.join(choices)}, not {given!r}")
