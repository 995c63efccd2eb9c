"""VerbAction: couples of a French verb and its action noun."""

from typing import Final

from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.formation import relate_by_convention
from derigraph.formats.parsing.markup import has_element, records, text_of
from derigraph.formats.parsing.tags import MULTEXT
from derigraph.model.network import SourceLexeme


def _read(source: Source, builder: Builder) -> None:
    # A noun listed with both genders (le and la manoeuvre) is one lexeme that has both.
    genders: dict[int, set[str]] = {}
    for couple in records(source, {"couple"}):
        verb, noun = (
            MULTEXT.lexeme(text_of(couple, f"{name}/lemma"), text_of(couple, f"{name}/tag") or name)
            for name in ("verb", "noun")
        )
        feats = dict(noun.feats)
        gender = feats.pop("Gender", None)
        if pair := builder.pair(verb, noun._replace(feats=feats)):
            relate_by_convention(builder, *pair)
            if gender:
                genders.setdefault(pair[1], set()).add(gender)
    for word, found in genders.items():
        builder.enrich(word, SourceLexeme("", feats={"Gender": ",".join(sorted(found))}))


FORMAT: Final = Format("verbaction", lambda source: has_element(source, "couple"), _read)
