"""Measurements and curves as files."""

import json
from typing import Any

import numpy as np

from morpholab.core.curves import Curve, Curves
from morpholab.core.messages import MorpholabError
from morpholab.core.table import Table, value_json

SUFFIXES = ("csv", "json", "svg")


def encode_value(value: Any, suffix: str, shape: tuple[int, ...]) -> bytes:
    """`shape` is that of the picture, which an SVG takes for its frame."""
    if value is None:
        raise MorpholabError("The recipe ends in a picture, not a measurement. Save it as .png instead.")
    if suffix == "json":
        return (json.dumps(value_json(value), indent=2) + "\n").encode()
    if suffix == "svg":
        if not isinstance(value, Curves):
            raise MorpholabError("SVG holds curves. End the recipe with a step such as vectorise.")
        return _svg(value, shape).encode()
    table = value.table() if isinstance(value, Curves) else value
    text = (table if isinstance(table, Table) else Table.of(("value", "Value", np.array([value])))).to_csv()
    # Without a byte-order mark a spreadsheet reads UTF-8 as its own code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _svg(curves: Curves, shape: tuple[int, ...]) -> str:
    """Outlines of objects are filled, holes aside; other curves are drawn as lines."""
    outlines = "".join(_path(curve) for curve in curves if "side" in curve.measures)
    lines = "".join(_path(curve) for curve in curves if "side" not in curve.measures)
    paths = "".join(
        f'  <path fill="{fill}" d="{d}"/>\n' for fill, d in (("black", outlines), ("none", lines)) if d
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{shape[1]}" height="{shape[0]}" '
        f'viewBox="-0.5 -0.5 {shape[1]} {shape[0]}" fill-rule="evenodd" stroke="black" '
        f'stroke-linecap="round" stroke-linejoin="round">\n{paths}</svg>\n'
    )


def _path(curve: Curve) -> str:
    places = (f"{round(x, 3):.10g} {round(y, 3):.10g}" for y, x in curve.points.tolist())
    return f"M{'L'.join(places)}{'Z' if curve.closed or len(curve.points) == 1 else ''}"
