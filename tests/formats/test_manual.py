"""The manual lists every format, check and limit as the code declares it."""

from derigraph.formats.checks import Check
from derigraph.formats.detection.registry import FORMATS
from derigraph.formats.files import limits
from derigraph.formats.writing import WRITERS
from support.data import ROOT


def test_nothing_is_undocumented():
    rows = [
        *(f"| `{name}` |" for name in (*WRITERS, *(each.name for each in FORMATS))),
        *(f"| {check.code} | {check.subject} |" for check in Check),
        *(f"| {check.remedy} |" for check in Check if not check.is_error),
        *(
            f"| {v.most:,} | {v.what}"
            for v in vars(limits).values()
            if isinstance(v, limits.FileLimit)
        ),
    ]
    manual = "".join(
        (ROOT / "docs" / page).read_text("utf-8")
        for page in ("reference/formats.md", "reference/checks.md")
    )
    assert [row for row in rows if row not in manual] == []
