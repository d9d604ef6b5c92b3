"""How results show in a notebook."""

import base64
import html
from collections.abc import Iterable, Sequence

import numpy as np

from tinbench._arrays import Floats, Integers

MOST_TRIANGLES_DRAWN = 5000


def paragraph(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def table(rows: Iterable[Sequence[object]]) -> str:
    cells = (
        "".join(
            f'<td style="text-align:left;padding:2px 8px">{html.escape(str(cell))}</td>'
            for cell in row
        )
        for row in rows
    )
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def image(data: bytes, kind: str, description: str) -> str:
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    style = "width:420px;max-width:100%;max-height:600px;object-fit:contain"
    return f'<img alt="{html.escape(description)}" style="{style}" src="{source}">'


def frame(page: str) -> str:
    """A whole page, kept apart from the notebook's own styles."""
    style = "width:100%;height:720px;border:0"
    return f'<iframe style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def wireframe(points: Floats, triangles: Integers, segments: Integers | None = None) -> str:
    if not 0 < len(triangles) <= MOST_TRIANGLES_DRAWN:
        return ""
    used = points[triangles.ravel()]
    low, size = used.min(axis=0), np.ptp(used, axis=0)
    width, height = 400 * size / size.max()
    places = (points - low) * (400 / size.max()) * [1, -1] + [0, height]

    def path(rows: Integers, style: str) -> str:
        lines = ("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in row) + "Z" for row in places[rows])
        return f'<path d="{"".join(lines)}" stroke-linejoin="round" {style}/>'

    drawing = path(triangles, 'fill="#e8f0f7" stroke="#35618c" stroke-width="0.6"')
    if segments is not None:
        drawing += path(segments, 'stroke="#c2410c" stroke-width="2"')
    box = f"-3 -3 {width + 6:.1f} {height + 6:.1f}"
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}">{drawing}</svg>'
    return image(svg.encode(), "svg+xml", "The triangles")
