"""Finding a rule file: one of the packs that come with Derigraph, or the user's own."""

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


def load_rules(name: str | Path) -> RuleSet:
    """The rules of a pack, named by a string, or of a file."""
    return parse_rules(rule_text(name), str(name))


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
