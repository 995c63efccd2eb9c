"""Telling which code page a file is in, or that it cannot be told.

General detectors are made for prose. On lists of words they answer wrongly and without doubt:
they read the Italian "città" as "cittŕ". Here each reading is scored against the alphabets that
its code page serves, and the best one must be clearly ahead.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.formats.files.languages import LANGUAGES, Orthography
from derigraph.model.errors import InputError

# Costs are in nats: one more makes a reading e times less likely.
_MARGIN: Final = 3.0
_FOREIGN_LETTER: Final = 9.0
_SYMBOL: Final = 12.0
_ODD_SPELLING: Final = 4.5
_NOT_WINDOWS: Final = 4.0
_WORST_MEAN: Final = 6.5

_ENOUGH_WORDS: Final = 400
_WORD: Final = re.compile(rb"[A-Za-z\x80-\xff]{1,40}")
_PUNCTUATION: Final = "‘’‚“”„«»–—…•°§©€\xa0"
_VOWEL: Final = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœăąāěęėēįīıőůűūų"
_ODD: Final = re.compile(
    # What one code page's common letter turns into under another, where it then cannot stand.
    rf"[èìòùæø](?!i)[{_VOWEL}]|[aeouyáéíóúý][èìòùæø]|[bcfghjkpqstvwxz][čňćřđŕ](?![{_VOWEL}])"
    rf"|(?<![{_VOWEL}])[čňćŕ]$|ń[aeiouáéíó]|õs?$|[ăő][oe]s?$|[^bdfmnptv]ě|ðe$|ã(?![oe]|s?$)"
    r"|[èì][kn][aáeoíý]|[þý][aeiou]|[àè][jk]"
)


class _Reading(NamedTuple):
    cost: float
    code_page: str
    words: tuple[str, ...]


def guess_code_page(blocks: Iterable[bytes], path: Path, lang: str | None) -> str:
    """The code page of a file that is not in Unicode, or an error that shows the choice."""
    words, line = _accented_words(blocks)
    named = [language for language in LANGUAGES if (lang or "").lower() in language.names]
    readings = _readings(words, named or LANGUAGES)
    letters = sum(byte > 127 for word in words for byte in word)
    if not readings or readings[0].cost > _NOT_WINDOWS + _WORST_MEAN * letters:
        raise InputError(
            "this is not UTF-8, and no usual code page makes words of it",
            path=path,
            line=line,
            hint="Save it as UTF-8, or name its encoding with --encoding (such as shift_jis).",
        )
    best = readings[0]
    rival = next((other for other in readings if other.words != best.words), None)
    if rival and rival.cost - best.cost < _MARGIN:
        pairs = zip(best.words, rival.words, strict=True)
        one, other = next((one, other) for one, other in pairs if one != other)
        raise InputError(
            f"the code page is ambiguous: {best.code_page} gives {one!r}, "
            f"and {rival.code_page} gives {other!r}",
            path=path,
            line=line,
            hint=f"Choose: --encoding {best.code_page} or --encoding {rival.code_page}.",
        )
    return best.code_page


def _accented_words(blocks: Iterable[bytes]) -> tuple[list[bytes], int]:
    """The first distinct words that are not ASCII, and the line of the very first."""
    words: dict[bytes, None] = {}
    line = 1
    for block in blocks:
        if not words:
            first = re.search(rb"[\x80-\xff]", block)
            line += block.count(b"\n", 0, first.start() if first else None)
        if not block.isascii():
            words.update((word, None) for word in _WORD.findall(block) if not word.isascii())
        if len(words) >= _ENOUGH_WORDS:
            break
    return list(words)[:: len(words) // _ENOUGH_WORDS or 1], line


def _readings(words: list[bytes], languages: Iterable[Orthography]) -> list[_Reading]:
    alphabets: dict[str, list[str]] = {}
    for language in languages:
        for code_page in language.code_pages:
            alphabets.setdefault(code_page, []).append(language.letters)
    readings = []
    for code_page, choices in alphabets.items():
        try:
            text = tuple(word.decode(code_page) for word in words)
        except UnicodeDecodeError:
            continue
        counts = Counter(c.lower()[0] for word in text for c in word if not c.isascii())
        cost = min(_letters_cost(counts, alphabet) for alphabet in choices)
        cost += _ODD_SPELLING * sum(map(_oddities, text))
        cost += 0 if code_page.startswith("cp125") else _NOT_WINDOWS
        readings.append(_Reading(cost, code_page, text))
    return sorted(readings, key=lambda reading: reading.cost)


def _letters_cost(counts: Counter[str], alphabet: str) -> float:
    """Each letter is taken to be rarer than the one before it, down to a twentieth of the first."""
    weights = {letter: 20 ** (-rank / len(alphabet)) for rank, letter in enumerate(alphabet)}
    costs = {letter: math.log(sum(weights.values()) / weight) for letter, weight in weights.items()}
    costs |= dict.fromkeys(_PUNCTUATION, _ODD_SPELLING)
    return sum(
        count * costs.get(letter, _FOREIGN_LETTER if letter.isalpha() else _SYMBOL)
        for letter, count in counts.items()
    )


def _oddities(word: str) -> int:
    latin = [unicodedata.name(c, "").startswith("LATIN") for c in word if c.isalpha()]
    return (
        len(_ODD.findall(word.lower()))
        + sum(one.islower() and other.isupper() for one, other in pairwise(word))
        + 2 * sum(one != other for one, other in pairwise(latin))
        + all(latin) * sum(len(run) - 2 for run in re.findall(r"[^\0-\x7f]{3,}", word))
    )
