"""A table of counts as a heat map or as bars, in SVG, PDF or PNG, drawn by Matplotlib."""

import io
import math
import textwrap
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from derigraph.model.errors import DerigraphError
from derigraph.output.cells import Cell, Ranged, printable, rounded_text
from derigraph.output.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

CHART_FORMATS: Final = {"svg": "image/svg+xml", "pdf": "application/pdf", "png": "image/png"}

_MOST_CELLS: Final = 3000
_ROW_INCHES: Final = 0.28
_HEADING_WIDTH: Final = 18
_PANELS_ACROSS: Final = 4
_INK: Final = "#1d2430"
_STYLE: Final[dict[Any, Any]] = {
    "font.size": 9,
    # A dollar sign in a pattern is no formula.
    "text.parse_math": False,
    "text.usetex": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "derigraph",
}
_NO_DATE: Final = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
# Matplotlib's settings are global, and the service draws in several threads.
_DRAWING: Final = threading.Lock()


class _Grid(NamedTuple):
    """A row for each resource, and a column for each pattern."""

    rows: Sequence[str]
    columns: Sequence[str]
    cells: Sequence[Sequence[Cell]]

    def greatest(self, column: int) -> float:
        """The greatest number of a column, or the greatest end of a range; never 0."""
        cells = (row[column] for row in self.cells)
        return max(c.high if isinstance(c, Ranged) else float(c or 0) for c in cells) or 1

    def shares(self, column: int) -> list[float]:
        """Each number of a column as a share of its greatest; 0 where there is no number."""
        greatest = self.greatest(column)
        return [float(row[column] or 0) / greatest for row in self.cells]

    def headings(self) -> list[str]:
        """The columns' names, in lines that fit over them."""
        width = 26 if self.has_ranges else _HEADING_WIDTH
        return [textwrap.fill(printable(text), width) for text in self.columns]

    @property
    def has_ranges(self) -> bool:
        """Whether its cells need the room for a range."""
        return any(isinstance(cell, Ranged) for row in self.cells for cell in row)


def draw_chart(table: Table[Any], kind: str, format: str) -> bytes:
    """The file of a table whose first column names its rows. Each shade or bar has its number."""
    header, rows = table.for_people().table()
    data = _Grid([str(row[0]) for row in rows], header[1:], [row[1:] for row in rows])
    if kind not in CHART_KINDS:
        raise DerigraphError(f"there is no chart {kind!r}\nChoose {' or '.join(CHART_KINDS)}.")
    if format not in CHART_FORMATS:
        raise DerigraphError(f"a chart cannot be {format!r}\nName a .svg, .pdf or .png file.")
    if len(data.rows) * len(data.columns) > _MOST_CELLS:
        raise DerigraphError(f"a chart holds {_MOST_CELLS:,} counts\nChoose fewer resources.")
    from matplotlib import rc_context
    from matplotlib.figure import Figure as Canvas

    file = io.BytesIO()
    with _DRAWING, rc_context(_STYLE), warnings.catch_warnings():
        if format == "svg":
            # SVG leaves its text to the viewer's fonts.
            warnings.filterwarnings("ignore", "Glyph")
        canvas = Canvas()
        CHART_KINDS[kind](canvas, data)
        width = max(60, round(canvas.get_figwidth() * 18))
        footnotes = map(printable, table.footnotes())
        lines = [line for footnote in footnotes for line in textwrap.wrap(footnote, width)]
        canvas.text(0, -0.1 / canvas.get_figheight(), "\n".join(lines), va="top", size=7)
        metadata = _NO_DATE.get(format)
        canvas.savefig(file, format=format, dpi=300, bbox_inches="tight", metadata=metadata)
    return file.getvalue()


def _heat_map(canvas: "Canvas", data: _Grid) -> None:
    """Each column is shaded against its own greatest number."""
    headings = data.headings()
    longest = max(len(line) for heading in headings for line in heading.split("\n"))
    width = max(1.6 if data.has_ranges else 0.85, 0.08 * longest)
    canvas.set_size_inches(width * len(headings), _ROW_INCHES * len(data.rows))
    axes = canvas.add_axes((0, 0, 1, 1))
    shares = list(zip(*map(data.shares, range(len(headings))), strict=True))
    axes.pcolormesh(shares, cmap="Blues", vmin=0, vmax=1.1, edgecolors="white", linewidth=1)
    for y, row in enumerate(data.cells):
        for x, cell in enumerate(row):
            colour = "white" if shares[y][x] > 0.65 else _INK
            axes.text(x + 0.5, y + 0.5, _number(cell), ha="center", va="center", color=colour)
    axes.set_xticks([x + 0.5 for x in range(len(headings))], headings)
    axes.set_yticks([y + 0.5 for y in range(len(data.rows))], list(map(printable, data.rows)))
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.invert_yaxis()
    axes.set_frame_on(False)


def _bars(canvas: "Canvas", data: _Grid) -> None:
    """A panel for each pattern, each with a scale of its own."""
    across = min(_PANELS_ACROSS, len(data.columns))
    down = math.ceil(len(data.columns) / across)
    headings = data.headings()
    gap = 0.2 + 0.16 * max(heading.count("\n") + 1 for heading in headings)
    height = _ROW_INCHES * len(data.rows)
    width, room = (2.8, 2.0) if data.has_ranges else (1.6, 1.5)
    canvas.set_size_inches(width * across, (height + gap) * down - gap)
    grid = canvas.add_gridspec(down, across, left=0, right=1, bottom=0, top=1, hspace=gap / height)
    places = range(len(data.rows))
    for at, heading in enumerate(headings):
        axes = canvas.add_subplot(grid[divmod(at, across)])
        shares, greatest = data.shares(at), data.greatest(at)
        axes.barh(places, shares, color="#8fb0d6" if data.has_ranges else "#23568f", height=0.7)
        for y, (row, end) in enumerate(zip(data.cells, shares, strict=True)):
            if isinstance(cell := row[at], Ranged):
                ends = [cell.low / greatest, cell.high / greatest]
                axes.plot(ends, [y, y], color=_INK, linewidth=1, marker="|", markersize=6)
            start = cell.high / greatest if isinstance(cell, Ranged) else end
            axes.text(start + 0.03, y, _number(cell), va="center", size=8)
        axes.set_title(heading, loc="left", size=9)
        axes.set_yticks(places, [printable(row) if at % across == 0 else "" for row in data.rows])
        axes.set(xlim=(0, room), ylim=(len(places) - 0.5, -0.5), xticks=[])
        axes.tick_params(length=0)
        axes.spines[["top", "right", "bottom"]].set_visible(False)


CHART_KINDS: Final[dict[str, Callable[["Canvas", _Grid], None]]] = {
    "heatmap": _heat_map,
    "bars": _bars,
}


def _number(cell: Cell) -> str:
    if cell is None:
        return "–"
    return f"{cell:,}" if type(cell) is int else rounded_text(cell)
