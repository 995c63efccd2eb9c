"""Lexical features: facts that matter in one language only, such as a suffix. Labels weigh them."""

from collections.abc import Iterator, Mapping
from typing import Final

import numpy as np

from derigraph.harmonise.features.evidence import Evidence, Facet
from derigraph.harmonise.graph.arrays import Ints, combine
from derigraph.model.columns import format_feats
from derigraph.model.network import RULE, TYPE

TEMPLATES: Final = (
    "cut_prefix cut_suffix prefix suffix",
    "cut_prefix cut_suffix prefix suffix base_pos pos",
    "prefix suffix pos",
    "cut_prefix cut_suffix base_pos",
    "cut_prefix prefix base_pos pos",
    "cut_suffix suffix",
    "base_pos pos",
    "base_pos base_feats pos feats",
    "sides base_pos pos",
    "growth base_pos pos",
    "base_end2 end3 base_pos pos",
    "base_end4 end4",
    "end2 pos",
    "end3 pos",
    "end3 base_pos pos",
    "end5 base_pos pos",
    "base_end2 base_pos",
    "base_end3 base_pos",
    "base_end3 base_pos pos",
    "start2 sides pos",
    "rule",
    "type",
)
"""A lexical feature is the values of a template's facets, joined by tabs."""


def find_facets(evidence: Evidence) -> dict[str, Facet]:
    """Every facet that a template names."""
    e = evidence
    of_words = {f"end{n}": Facet.of(form[-n:] for form in e.forms) for n in (2, 3, 4, 5)}
    of_words["start2"] = Facet.of(form[:2] for form in e.forms)
    of_words["pos"] = e.pos
    of_words["feats"] = Facet.of(format_feats(w.feats) if w.feats else "" for w in e.lexemes)
    facets = dict(e.affixes)
    for name, facet in of_words.items():
        facets[name], facets[f"base_{name}"] = facet.at(e.derived), facet.at(e.base)
    changes = (e.cut_front, e.cut_end, e.added_front, e.added_end)
    sides = np.sum([(change > 0) << bit for bit, change in enumerate(changes)], axis=0)
    facets["sides"] = Facet(sides, [_name_sides(code) for code in range(16)])
    facets["growth"] = Facet.of(np.clip(e.length - e.base_length, -3, 5).tolist())
    stated = [e.candidates.attributes(edge) for edge in range(len(e.candidates))]
    for name, key in (("rule", RULE), ("type", TYPE)):
        facets[name] = Facet.of(";".join(sorted(each.get(key, ()))) for each in stated)
    return facets


def lexical_features(facets: Mapping[str, Facet], edges: Ints) -> Iterator[tuple[str, Facet]]:
    """Each template, and its value on each of these edges."""
    for template in TEMPLATES:
        parts = [facets[name].at(edges) for name in template.split()]
        codes = combine(*(part.codes for part in parts))
        firsts = np.unique(codes, return_index=True)[1]
        texts = ([part.names[code] for code in part.codes[firsts].tolist()] for part in parts)
        yield template, Facet(codes, list(map("\t".join, zip(*texts, strict=True))))


def describe_feature(template: str, feature: str) -> str:
    """For people: ``cut_suffix=en suffix=ung``."""
    values = zip(template.split(), feature.split("\t"), strict=False)
    return " ".join(f"{name}={value or '∅'}" for name, value in values)


def _name_sides(code: int) -> str:
    names = ("cut_prefix", "cut_suffix", "prefix", "suffix")
    return "+".join(name for bit, name in enumerate(names) if code >> bit & 1)
