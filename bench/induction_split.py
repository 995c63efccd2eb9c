"""The split of the gold data, fixed before any rule was written.

A pair belongs to the part of its derived word, so all the bases of a word stay together, and an
induced edge can be given to a part as well. The part depends on the spelling alone, so a word that
is held out in one resource is held out in all.
"""

import hashlib
import unicodedata
from typing import Final

PACK_HELD_OUT: Final = range(5)
"""The half that is reported for the packs. Their rules were tuned on the other half."""
LEARNER_HELD_OUT: Final = range(2)
"""The fifth that learned rules must find."""
LEARNER_DEVELOPMENT: Final = range(8, 10)
"""The fifth that stood in for it, with the real one left out, while the learner was designed."""
UNSEEN_LANGUAGES: Final = ("fra", "ita")
"""Not opened until the learner was finished."""


def tenth(lemma: str) -> int:
    """Which tenth of the data a derived word is in, from 0 to 9."""
    spelling = unicodedata.normalize("NFC", lemma).lower()
    return int.from_bytes(hashlib.sha256(spelling.encode()).digest()[:8]) % 10
