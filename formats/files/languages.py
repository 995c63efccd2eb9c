"""What reading needs to know of languages: their codes and their dictionary marks."""

import re
from typing import Final
from unicodedata import normalize

from derigraph.model.identity import without_stress

_LANGUAGES: Final = tuple(
    names.split()
    for names in (
        "ar ara arabic", "be bel belarusian", "bg bul bulgarian", "ca cat catalan", "cs ces czech",
        "cy cym welsh", "da dan danish", "de deu german", "el ell greek", "en eng english",
        "es spa spanish", "et est estonian", "fa fas persian", "fi fin finnish", "fr fra french",
        "ga gle irish", "gd gla gaelic", "he heb hebrew", "hu hun hungarian", "is isl icelandic",
        "it ita italian", "la lat latin", "lt lit lithuanian", "lv lav latvian",
        "mk mkd macedonian", "nl nld dutch", "no nor norwegian nb nob", "pl pol polish",
        "pt por portuguese", "ro ron romanian", "ru rus russian",
        "sh hbs serbo-croatian hr hrv croatian bs bos bosnian sr srp serbian", "sk slk slovak",
        "sl slv slovene slovenian", "sv swe swedish", "tr tur turkish", "uk ukr ukrainian",
    )
)  # fmt: skip
"""The codes and names of each language. A two-letter code precedes those that it stands for."""


def spellings(label: str) -> set[str]:
    """The usual ways to write a language: ``cs``, ``ces`` and ``czech`` for any of them."""
    label = label.strip().lower()
    return {label}.union(*(names for names in _LANGUAGES if label in names))


def short_code(label: str) -> str:
    """``cs`` for ``ces`` or ``Czech``; empty for a language that is not listed here."""
    label = label.strip().lower()
    for names in _LANGUAGES:
        if label in names:
            before = names[: names.index(label) + 1]
            return next(name for name in reversed(before) if len(name) == 2)
    return ""


_LENGTH: Final = "(?<=[aeiouyæœαιυ])[\u0304\u0306]+"
_READING_AIDS: Final = {
    code: re.compile(marks, re.IGNORECASE)
    for codes, marks in {
        "la grc ang enm goh gmh gml osx odt dum ofs": _LENGTH,
        "sh hr bs sr sl": "(?<=[aeiourаеиоур])[\u0300-\u0302\u0304\u030f\u0311\u0323]+",
        "lt": "[\u0300\u0301\u0303]",
        "tl ceb": "[\u0300-\u0302]",
        "ar fa ur": "[\u064b-\u0652\u0670]",
        "he": "[\u05b0-\u05bd\u05c1\u05c2]",
    }.items()
    for code in codes.split()
}


def without_reading_aids(word: str, code: str) -> str:
    """A word without the marks of stress, length or vowels that only dictionaries write.

    >>> without_reading_aids("agitō", "la"), without_reading_aids("māja", "lv")
    ('agito', 'māja')
    """
    if (marks := _READING_AIDS.get(code)) and not word.isascii():
        word = marks.sub("", normalize("NFD", word))
    return without_stress(word)
