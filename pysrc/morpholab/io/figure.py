"""Labelled pictures side by side, as one SVG figure for a report."""

import io
import math
import re
import textwrap
from base64 import b64encode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
import PIL.Image

from morpholab.core.curves import Curves
from morpholab.core.images import Array
from morpholab.io.display import Drawing
from morpholab.io.measurements import svg_path

_WIDTH, _GAP, _LINE = 320, 24, 18
_MAX_SIDE = 3 * _WIDTH
_MAX_SIDE_WITH_NUMBERS = 16


@dataclass(frozen=True)
class Panel:
    title: str
    caption: str
    size: tuple[int, int]
    png: bytes
    numbers: list[list[tuple[str, str]]]
    """Each pixel's value and the colour to write it in; empty unless the picture is small."""
    curves: Curves | None

    @classmethod
    def of(cls, title: str, caption: str, image: Array, drawing: Drawing, curves: Curves | None) -> "Panel":
        rgb, side = drawing.rgb(), max(image.shape[:2])
        picture = PIL.Image.fromarray(rgb)
        if (factor := _MAX_SIDE // side) > 1:  # a word processor would blur it when enlarging
            picture = picture.resize(
                (picture.width * factor, picture.height * factor), PIL.Image.Resampling.NEAREST
            )
        picture.thumbnail((_MAX_SIDE, _MAX_SIDE))
        picture.save(png := io.BytesIO(), "PNG", compress_level=3)
        numbers = []
        if image.ndim == 2 and side <= _MAX_SIDE_WITH_NUMBERS:
            text_colours = np.where(rgb @ np.array([0.3, 0.59, 0.11]) > 127, "black", "white").tolist()
            texts = [[_number(value) for value in row] for row in image.astype(np.float64).tolist()]
            numbers = [list(zip(*pair, strict=True)) for pair in zip(texts, text_colours, strict=True)]
        return cls(title, caption, (image.shape[0], image.shape[1]), png.getvalue(), numbers, curves)

    @property
    def zoom(self) -> float:
        return _WIDTH / max(self.size)


def _number(value: float) -> str:
    if math.isnan(value):
        return "*"
    return (f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0:.4g}").replace("-", "−")


def figure(panels: Sequence[Panel]) -> str:
    across = len(panels) if len(panels) <= 3 else 2 if len(panels) == 4 else 3
    parts, top = list[str](), float(_GAP)
    for start in range(0, len(panels), across):
        row = panels[start : start + across]
        height = max(panel.size[0] * panel.zoom for panel in row)
        labels = [list(_label(panel)) for panel in row]
        for place, (panel, lines) in enumerate(zip(row, labels, strict=True)):
            left = _GAP + place * (_WIDTH + _GAP)
            parts += _picture(panel, left + (_WIDTH - panel.size[1] * panel.zoom) / 2, top)
            parts += [
                f'<text x="{left + _WIDTH / 2:g}" y="{top + height + _LINE * (at + 1.2):g}" {style} '
                f'style="unicode-bidi:plaintext">{escape(text)}</text>'
                for at, (text, style) in enumerate(lines)
            ]
        top += height + _LINE * max(map(len, labels)) + _GAP
    width, height = _GAP + across * (_WIDTH + _GAP), math.ceil(top)
    return "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
            'font-family="Helvetica, Arial, sans-serif" text-anchor="middle">',
            f'<rect width="{width}" height="{height}" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


def _label(panel: Panel) -> Iterator[tuple[str, str]]:
    for text, letters, style in (
        (panel.title, 38, 'font-size="15" font-weight="bold"'),
        (panel.caption, 50, 'font-size="13" fill="#444"'),
    ):
        printable = re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)  # XML has no way to write these
        yield from ((line, style) for line in textwrap.wrap(printable, letters, max_lines=4, placeholder="…"))


def _picture(panel: Panel, left: float, top: float) -> Iterator[str]:
    (rows, columns), zoom = panel.size, panel.zoom
    box = f'width="{columns * zoom:g}" height="{rows * zoom:g}"'
    yield f'<g transform="translate({left:g} {top:g})">'
    yield (
        f'<image {box} preserveAspectRatio="none" '
        f'xlink:href="data:image/png;base64,{b64encode(panel.png).decode()}"/>'
    )
    yield f'<rect {box} fill="none" stroke="#888"/>'
    if panel.numbers:
        grid_lines = [f"M0 {row * zoom:g}h{columns * zoom:g}" for row in range(1, rows)]
        grid_lines += [f"M{column * zoom:g} 0v{rows * zoom:g}" for column in range(1, columns)]
        yield f'<path d="{"".join(grid_lines)}" stroke="#888" stroke-width="0.5"/>'
        size = min(20, zoom * min(0.55, 1.5 / max(len(text) for line in panel.numbers for text, _ in line)))
        for row, column in np.ndindex(rows, columns):
            text, ink = panel.numbers[row][column]
            yield (
                f'<text x="{(column + 0.5) * zoom:g}" y="{(row + 0.5) * zoom + 0.35 * size:g}" '
                f'font-size="{size:.3g}" fill="{ink}">{text}</text>'
            )
    if panel.curves:
        paths = "".join(map(svg_path, panel.curves))
        yield (
            f'<path transform="scale({zoom:g}) translate(0.5 0.5)" d="{paths}" '
            f'fill="none" stroke="#e69f00" stroke-width="{1.5 / zoom:g}" stroke-linejoin="round"/>'
        )
    yield "</g>"
