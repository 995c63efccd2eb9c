"""What reading needs to know of languages: their codes, letters and dictionary marks."""

import re
from typing import Final, NamedTuple
from unicodedata import normalize

from derigraph.model.identity import without_stress


class Orthography(NamedTuple):
    """A language, its usual code pages, and its letters beyond ASCII, the commonest first."""

    names: tuple[str, ...]
    code_pages: tuple[str, ...]
    letters: str


_WEST: Final = ("cp1252", "mac-roman", "cp850")
_CENTRAL: Final = ("cp1250", "iso8859-2", "cp852")
_CYRILLIC: Final = ("cp1251", "koi8-r", "cp866")
_BALTIC: Final = ("cp1257",)

LANGUAGES: Final = tuple(
    Orthography(tuple(names.split()), code_pages, letters)
    for names, code_pages, letters in (
        ("ar ara arabic", ("cp1256",), "اليمونرتبةعدسفهكقأحجشطصىخإزثضذغئءظؤآ"),
        ("bg bul bulgarian", _CYRILLIC, "аоеинтрсвлкдпмзяъгубчцжйшщхфюь"),
        ("ca cat catalan", _WEST, "óàéíèòçúïü"),
        ("cs ces czech", _CENTRAL, "íáýčěřéžšůúňťďó"),
        ("cy cym welsh", _WEST, "âôêîûï"),
        ("da dan danish", _WEST, "æøåé"),
        ("de deu german", _WEST, "üäößé"),
        ("el ell greek", ("cp1253",), "αοιετσνηυρπκμλςίόάέδγήωύχθφώβξζψϊΐϋ"),
        ("en eng english", _WEST, "é"),
        ("es spa spanish", _WEST, "óíáéñúü"),
        ("et est estonian", _BALTIC + _WEST, "äõüöšž"),
        ("fa fas persian", ("cp1256",), "ايردنهومتبسلکشزفگعخقجآپحطصچغضذثظژ"),
        ("fi fin finnish", _WEST, "äöåš"),
        ("fr fra french", _WEST, "éèêâçîôïàûœùë"),
        ("ga gle irish", _WEST, "áíéúó"),
        ("gd gla gaelic", _WEST, "àìòùè"),
        ("he heb hebrew", ("cp1255",), "יוהלרתמאבשנעםדקחפסכןגטצזךףץ"),
        ("sh hbs serbo-croatian hr hrv croatian bs bos sr srp", _CENTRAL, "čšžćđ"),
        ("hu hun hungarian", _CENTRAL, "éáóöőíüúű"),
        ("is isl icelandic", _WEST, "ðáíóþæöúéý"),
        ("it ita italian", _WEST, "àèòùìé"),
        ("la lat latin", _WEST, ""),
        ("lt lit lithuanian", _BALTIC, "ėšųžįąūčę"),
        ("lv lav latvian", _BALTIC, "āīēšūņļžķģč"),
        ("nl nld dutch", _WEST, "ëéïèö"),
        ("no nor norwegian nb nob", _WEST, "øåæé"),
        ("pl pol polish", _CENTRAL, "łęążóśćńź"),
        ("pt por portuguese", _WEST, "ãçáéíóêõúâôà"),
        ("ro ron romanian", _CENTRAL, "ăţşîâ"),
        ("ru rus russian", _CYRILLIC, "оаеинтрсвлкпмдуьыязбгйчхжшцюфщэёъ"),
        ("sk slk slovak", _CENTRAL, "áíýčťžšúéľňôóďäĺŕ"),
        ("sl slv slovene slovenian", _CENTRAL, "čšž"),
        ("sr srp serbian mk mkd macedonian", _CYRILLIC, "аиоенрстјвдукмплзгбчшцћњжљхђфџќѓѕ"),
        ("sv swe swedish", _WEST, "äöåé"),
        ("tr tur turkish", ("cp1254",), "ıüşçğöâîû"),
        ("uk ukr ukrainian be bel", _CYRILLIC, "оанивітерсклудмпязьбгчйхжцшюїєщфўыэёґ"),
    )
)


def spellings(label: str) -> set[str]:
    """The usual ways to write a language: ``cs``, ``ces`` and ``czech`` for any of them."""
    label = label.strip().lower()
    return {label}.union(*(each.names for each in LANGUAGES if label in each.names))


def short_code(label: str) -> str:
    """``cs`` for ``ces`` or ``Czech``; empty for a language that is not listed here."""
    label = label.strip().lower()
    for language in LANGUAGES:
        if label in language.names:
            before = language.names[: language.names.index(label) + 1]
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
