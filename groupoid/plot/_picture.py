"""A finished picture, and the blank sheet that it starts from."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING, final

import attrs

from groupoid._io.files import write_atomically
from groupoid.errors import InputError, MissingExtraError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK, ACCENT, PALE, MARK = "#1f2933", "#2f6fad", "#dcebf7", "#c2410c"

_VOLATILE = {
    "svg": ["Date", "Creator"],
    "png": ["Software"],
    "pdf": ["CreationDate", "Creator", "Producer"],
}
"""Each format, and its metadata that would change with the time or with Matplotlib's version."""


def new_figure() -> Figure:
    """A figure that needs no screen, and that pyplot does not hold on to."""
    try:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure
    except ImportError:
        raise MissingExtraError(
            "pictures need Matplotlib: run 'pip install matplotlib', "
            "or install this package with its extra 'plot'"
        ) from None
    return FigureCanvasAgg(Figure(dpi=110)).figure


@final
@attrs.frozen
class Picture:
    """A picture that shows itself in a notebook. `figure` is the Matplotlib figure."""

    figure: Figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an SVG, a PNG or a PDF file, as the path ends."""
        kind = Path(path).suffix.lower().removeprefix(".")
        if kind not in _VOLATILE:
            raise InputError(
                f"cannot tell the format of {path}: end its name in .svg or .png, or in .pdf"
            )
        write_atomically(path, [self._render(kind)])

    def _repr_svg_(self) -> str:
        return self._render("svg").decode()

    def _repr_png_(self) -> bytes:
        return self._render("png")

    def _render(self, kind: str) -> bytes:
        from matplotlib import rc_context

        content = io.BytesIO()
        # Text stays text, and the same picture gives the same bytes.
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": "groupoid", "pdf.fonttype": 42}):
            metadata = dict.fromkeys(_VOLATILE[kind])
            self.figure.savefig(content, format=kind, bbox_inches="tight", metadata=metadata)
        return content.getvalue()
