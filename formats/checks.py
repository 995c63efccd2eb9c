"""What can be untidy in a resource, the policy for each kind, and the tally of what was met."""

from collections import Counter
from enum import Enum
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.model.errors import InputError, warn

MOST_LISTED: Final = 100_000
"""How many problems of one kind are listed one by one."""


class Check(Enum):
    """A numbered check. An E stops reading, and its remedy is for the user; a W is mended."""

    UNREADABLE = "E101", "unreadable file", "Mend the file and try again."
    MALFORMED = "E102", "malformed row", "Mend or delete this row."
    REPEATED_ID = "E103", "id used twice", "Give each lexeme its own id."
    MISSING_PARENT = "E104", "missing parent", "Add that id, or empty the parent's column."
    CYCLE = "E105", "cycle of parents", "Empty one of these words' parent to make it the root."
    AMBIGUOUS_WORD = "E106", "word that fits several homonyms", "Say which of them is meant."

    LOOP = "W201", "relations from a word to itself", "left out; the word is kept"
    REPEATED_RELATION = "W202", "repeated relations", "merged, with all their rules and labels"
    BOTH_WAYS = "W203", "pairs related in both directions", "both kept as candidates"
    DANGLING = "W204", "references to entries that are not there", "left out; the word is kept"
    REPEATED_WORD = "W205", "words listed again", "merged"
    HOMONYM = "W206", "homonyms that only an id tells apart", "kept apart"
    UNMATCHED = "W207", "words that fit several homonyms", "kept apart"
    SHARED_WORD = "W208", "words in two families", "the families are joined"
    BRACKETS = "W209", "entries with stray or unbalanced brackets", "read as far as they go"
    UNKNOWN_TAG = "W210", "words with an unknown part of speech", "the tag is kept as it is"
    INCOMPLETE = "W211", "entries that lack a word", "any word that they have is kept"
    NOT_DERIVATION = "W212", "entries that are not word formation", "left out"
    OUTSIDE_TABLE = "W213", "lines that are not part of the table", "skipped"
    SKIPPED = "W214", "files or sheets that hold no resource", "skipped"
    ASSUMED = "W215", "assumptions", "each is stated"
    IMPLAUSIBLE = "W217", "implausible readings", "each is stated, with the flag that settles it"
    STRESS_MARK = "W218", "lemmas that differ from another only by a stress mark", "kept apart"
    UNKNOWN_DIRECTION = "W219", "directions that are not understood", "left to harmonisation"
    LETTER_CASE = "W220", "untagged words that differ from a tagged one only by case", "kept apart"

    LINE_ENDS = "W301", "files not in UTF-8 with LF after every line", "written back so"
    FREE_TEXT = "W302", "rows with no JSON object in column 10", 'kept under the key "text"'
    RELATION_TYPE = "W303", "relations with no official Type", "kept; export adds one"
    NO_SOURCES = "W304", "compounds with no Sources", "export writes them as derivations"
    COLUMN_NINE = "W305", "rows that use column 9", "export moves it to other_parents"
    LAYOUT = "W306", "rows out of the official order or numbering", "export renumbers the file"
    UNOFFICIAL_VALUE = "W307", "rows with other unofficial values", "export rewrites them"
    BAD_SOURCES = (
        "W308",
        "compounds whose Sources are fewer than two, lack the parent or form a cycle",
        "export mends them, and keeps OriginalType and OriginalSources",
    )
    BLANK_LINES = "W309", "blank lines at the start or after another", "export leaves them out"

    def __init__(self, code: str, subject: str, remedy: str) -> None:
        self.code, self.subject, self.remedy = code, subject, remedy

    @property
    def is_error(self) -> bool:
        """Whether a resource that fails this check cannot be read."""
        return self.code.startswith("E")

    @property
    def is_stated_each_time(self) -> bool:
        """Whether each problem of this kind has a cause of its own, and so its own warning."""
        return self in (Check.ASSUMED, Check.IMPLAUSIBLE)


class Problem(NamedTuple):
    """One failure of a check."""

    check: Check
    path: Path
    line: int | None
    detail: str
    times: int = 1
    """More than 1 where this stands for those beyond MOST_LISTED."""

    @property
    def place(self) -> str:
        """``file:line``."""
        return f"{self.path}:{self.line}" if self.line else str(self.path)


class Report:
    """Keeps the first problem of each kind and raises the first error; or, if exhaustive, all."""

    def __init__(self, *, exhaustive: bool = False) -> None:
        self.exhaustive = exhaustive
        self._listed: dict[Check, list[Problem]] = {}
        self._unlisted: Counter[Check] = Counter()

    def add(self, check: Check, path: Path, line: int | None, detail: str) -> None:
        """Record a problem."""
        listed = self._listed.setdefault(check, [])
        if len(listed) >= (MOST_LISTED if self.exhaustive or check.is_stated_each_time else 1):
            self._unlisted[check] += 1
        elif check.is_error and not self.exhaustive:
            raise InputError(detail, path=path, line=line, hint=check.remedy)
        else:
            listed.append(Problem(check, path, line, detail))

    def problems(self) -> list[Problem]:
        """Those that were kept, by file and line; then a count of any that were not."""
        kept = [problem for listed in self._listed.values() for problem in listed]
        return sorted(kept, key=lambda problem: (problem.path, problem.line or 0)) + [
            Problem(check, self._listed[check][-1].path, None, f"and {more:,} more", more)
            for check, more in self._unlisted.items()
        ]

    def summarise(self) -> None:
        """Warn once for each kind of problem, with how often it was met, and start afresh."""
        for check in Check:
            for problem in self._listed.pop(check, []):
                example = f"{problem.place}: {problem.detail}"
                if not check.is_stated_each_time:
                    count = 1 + self._unlisted.pop(check, 0)
                    example = f"{check.subject}: {count:,} ({check.remedy}). First at {example}"
                warn(f"{check.code} {example}")


def excerpt(text: str) -> str:
    """A user's text in quotation marks, short and safe to print."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
