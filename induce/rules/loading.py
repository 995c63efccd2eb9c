"""Finding a rule file: one of the packs that come with Derigraph, or the user's own."""

from dataclasses import replace
from importlib import resources
from pathlib import Path
from typing import Final

from derigraph.formats import ReadOptions
from derigraph.formats.checks import Report
from derigraph.formats.files.archives import opened
from derigraph.formats.files.source import Source
from derigraph.induce.rules.definitions import RuleSet
from derigraph.induce.rules.parser import parse_rules
from derigraph.model.errors import InputError

PACKS: Final = {"de": "German", "hr": "Croatian", "ru": "Russian"}
_MEASURED: Final = {
    "de": ("MorphyNet's German", ((3, 0.89), (2, 0.68), (1, 0.48))),
    "hr": ("MorphyNet's Serbo-Croatian", ((3, 0.79), (2, 0.52), (1, 0.27))),
    "ru": ("DerivBase.Ru", ((3, 0.88), (2, 0.88), (1, 0.89))),
}
"""The precision of each level of each pack, from ``python bench/induction_packs.py levels``."""


def load_rules(name: str | Path) -> RuleSet:
    """The rules of a pack or of a file: ``load_rules("de")``, ``load_rules("mine.rules")``."""
    rules = parse_rules(rule_text(name), str(name))
    if isinstance(name, str) and name in _MEASURED:
        resource, precision = _MEASURED[name]
        return replace(rules, level_precision=precision, measured_on=resource)
    return rules


def rule_text(name: str | Path) -> str:
    """The text of a pack or a file. ``./de`` names a file that is called like a pack."""
    if name in PACKS:
        return (resources.files("derigraph.induce") / "packs" / f"{name}.rules").read_text("utf-8")
    path, report = Path(name), Report()
    if not path.exists() or path.is_dir():
        packs = ", ".join(f"{code} ({language})" for code, language in PACKS.items())
        hint = f"The packs are {packs}. For another language, see: derigraph learn-rules --help"
        raise InputError("this is neither a rule file nor a pack", path=name, hint=hint)
    with opened(path) as files:
        if len(files) != 1:
            raise InputError("this is an archive", path=path, hint="Name one rule file.")
        text = "\n".join(Source(files[0], ReadOptions(), report).all_lines())
    report.summarise()
    return text
