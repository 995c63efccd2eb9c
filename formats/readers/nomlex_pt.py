"""NomLex-PT, in RDF/XML: a Nominalization points at a verb and a noun, and a Word has a form."""

from typing import Final
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.formation import relate_by_convention
from derigraph.formats.parsing.markup import clean, has_element, records, text_of
from derigraph.model.network import NOTHING, SEMANTIC_LABEL, Attributes, SourceLexeme


def _recognise(source: Source) -> bool:
    return has_element(source, "(?:RDF|Description)") and any(
        mark in source.opening for mark in ("lexicalForm", "Nominalization", "nomlex")
    )


def _read(source: Source, builder: Builder) -> None:
    forms: dict[str, str] = {}
    pairs: list[tuple[str, str, Attributes, str, int | None]] = []
    for record in records(source, {"Description", "Word", "Nominalization"}):
        if form := text_of(record, "lexicalForm"):
            forms.setdefault(_address(record), form)
        verb, noun = _address(record.find("verb")), _address(record.find("noun"))
        if verb or noun:
            pairs.append((verb, noun, _attributes(record), text_of(record, "plural"), source.line))
    unused = dict(forms)
    for verb, noun, known, plural, source.line in pairs:
        words = []
        for address, pos in ((verb, "VERB"), (noun, "NOUN")):
            unused.pop(address, None)
            if lemma := forms.get(address) or _form_in(address):
                misc = {"plural": plural} if plural and pos == "NOUN" else NOTHING
                words.append(builder.word(SourceLexeme(lemma, pos, misc=misc)))
        if len(words) == 2:
            relate_by_convention(builder, words[0], words[1], known)
        else:
            source.note(Check.DANGLING, f"in the pair {excerpt(verb)}, {excerpt(noun)}")
    source.line = None
    for form in unused.values():
        source.note(Check.NOT_DERIVATION, f"{excerpt(form)} is in no nominalisation")


def _address(element: Element | None) -> str:
    found = {} if element is None else element.attrib
    return next((v for k, v in found.items() if k.endswith(("about", "resource"))), "")


def _form_in(address: str) -> str:
    """An excerpt may lack a Word, whose address ends in ``word-`` and its form."""
    name = address.rpartition("/")[2]
    return clean(unquote(name.removeprefix("word-"))) if name.startswith("word-") else ""


def _attributes(record: Element) -> Attributes:
    classes = (_address(each).rpartition("/")[2] for each in record.iterfind("type"))
    known = {
        SEMANTIC_LABEL: tuple(name for name in classes if name not in ("", "Nominalization")),
        "Provenance": tuple(filter(None, (clean(e.text) for e in record.iterfind("provenance")))),
    }
    return {key: values for key, values in known.items() if values}


FORMAT: Final = Format("nomlex-pt", _recognise, _read)
