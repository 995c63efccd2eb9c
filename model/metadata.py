"""What is known of a resource besides its words."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True)
class Metadata:
    """What a resource is called, whom to credit for it, and how it was made."""

    name: str
    lang: str = ""
    licence: str = ""
    authors: str = ""
    citation: str = ""
    source: str = ""
    """The files that it was read from, each with its SHA-256."""
    method: str = ""
    """How its trees were chosen; empty where they came with the source."""
    affixes: str = ""
    """The user's inventory of affixes, as text; empty where there is none."""
    history: str = ""
    """What the user has added to the source: a line for each step, oldest first."""

    def with_step(self, command: str, details: str) -> Self:
        """A copy with one more step in its history. ``details`` names the step's files.

        >>> Metadata("mine").with_step("patch", "fixes.csv (SHA-256 9f86)").history
        'patch: fixes.csv (SHA-256 9f86)'
        """
        step = " ".join(f"{command}: {details}".split())
        return replace(self, history="\n".join([*self.history.splitlines(), step]))

    def enriched(self, source: str, additions: Iterable[str]) -> Self:
        """A copy whose history says what was added to the resource named ``source``."""
        return self.with_step("enrich", f'from "{source}", with {", ".join(additions)}')

    @property
    def enriched_from(self) -> str:
        """The name of the resource that was first enriched to give this one; empty if none was.

        >>> Metadata("rich").enriched("mine", ["tags"]).enriched("rich", ["links"]).enriched_from
        'mine'
        """
        found = re.search('^enrich: from "(.+?)", with ', self.history, re.MULTILINE)
        return found[1] if found else ""

    @property
    def has_common_vocabulary(self) -> bool:
        """Whether ``enrich`` has made its words the most frequent ones of its language."""
        return bool(re.search('^enrich: from ".+", with vocabulary ', self.history, re.MULTILINE))

    @property
    def credit(self) -> str:
        """One line that says whom to cite, and on what terms."""
        who = self.citation or self.authors or "authors not recorded"
        return f"{self.name}: {who}" + (f" ({self.licence})" if self.licence else "")

    def assumed(self, reason: str) -> Self:
        """A copy whose authors, citation and licence each say that they are only assumed.

        >>> Metadata("mine", licence="CC0", authors="Doe").assumed("from its name").credit
        'mine: Doe [assumed: from its name] (CC0 [assumed])'
        """

        def marked(text: str, mark: str) -> str:
            return text if not text or "[assumed" in text else f"{text} [{mark}]"

        return replace(
            self,
            licence=marked(self.licence, "assumed"),
            authors=marked(self.authors, f"assumed: {reason}"),
            citation=marked(self.citation, f"assumed: {reason}"),
        )
