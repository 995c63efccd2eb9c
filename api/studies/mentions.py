"""Finding the rows of a forest that a user's table means."""

from derigraph.model.forest import Forest
from derigraph.model.identity import Mention, WordIndex, mentions_of


class RowFinder:
    """The rule of identity, on the rows of one forest."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self.index = WordIndex(mentions_of(forest))

    def find(self, word: Mention, *, any_case: bool = False) -> list[int]:
        """The rows that fit best.

        An id only chooses among homonyms: a table's ids may be its own, and exports renumber.
        """
        plain, rows = word._replace(id=""), self._forest.rows
        if word.id:
            fitting = self.index.fitting(plain, any_case=any_case)
            if named := [at for at in fitting if word.id in (rows[at].id, rows[at].lemid)]:
                return named
        return self.index.find(plain, any_case=any_case)
