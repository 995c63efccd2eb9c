"""Patterns that are asked together often enough to have a name."""

from collections.abc import Mapping
from typing import Final

PATTERN_SETS: Final[Mapping[str, Mapping[str, str]]] = {
    # Table 5 of the Universal Derivations paper, under its headings.
    "table5": {
        "V(N,N,N)": '[pos="VERB"]([pos="NOUN"],[pos="NOUN"],[pos="NOUN"])',
        "V(A,A)": '[pos="VERB"]([pos="ADJ"],[pos="ADJ"])',
        "V N A": '[pos="VERB"] [pos="NOUN"] [pos="ADJ"]',
        "N(A,A)": '[pos="NOUN"]([pos="ADJ"],[pos="ADJ"])',
    },
}
