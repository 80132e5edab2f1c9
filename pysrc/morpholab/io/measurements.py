"""Measurements and curves as files."""

import json
from typing import Any

import numpy as np

from morpholab.core.curves import Curve, Curves
from morpholab.core.images import Array, Polarity
from morpholab.core.messages import MorpholabError
from morpholab.core.table import Table, value_json
from morpholab.io.encode import encode

SUFFIXES = ("csv", "json", "svg")


def encode_result(image: Array, value: Any, suffix: str, objects: Polarity) -> bytes:
    """JSON and SVG store the measurement, and picture formats the picture. CSV stores either."""
    suffix = suffix.lower()
    if suffix not in SUFFIXES or (suffix == "csv" and value is None):
        return encode(image, suffix, objects=objects)
    if value is None:
        raise MorpholabError("The recipe's result is a picture, not a measurement. Save it as .png instead.")
    if suffix == "json":
        return (json.dumps(value_json(value), indent=2) + "\n").encode()
    if suffix == "svg":
        if not isinstance(value, Curves):
            raise MorpholabError(
                "Only curves can be saved as SVG. End the recipe with a step such as vectorise."
            )
        return _svg(value, image.shape).encode()
    return csv_file(table_of(value).to_csv())


def table_of(value: Any) -> Table:
    table = value.table() if isinstance(value, Curves) else value
    return table if isinstance(table, Table) else Table.of(("value", "Value", np.array([value])))


def csv_file(text: str) -> bytes:
    # Without a byte-order mark a spreadsheet misreads UTF-8 as the system's code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def _svg(curves: Curves, shape: tuple[int, ...]) -> str:
    """Outlines of objects are filled, except for their holes. Other curves are drawn as lines."""
    outlines = "".join(svg_path(curve) for curve in curves if "side" in curve.measures)
    lines = "".join(svg_path(curve) for curve in curves if "side" not in curve.measures)
    paths = "".join(
        f'  <path fill="{fill}" d="{d}"/>\n' for fill, d in (("black", outlines), ("none", lines)) if d
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{shape[1]}" height="{shape[0]}" '
        f'viewBox="-0.5 -0.5 {shape[1]} {shape[0]}" fill-rule="evenodd" stroke="black" '
        f'stroke-linecap="round" stroke-linejoin="round">\n{paths}</svg>\n'
    )


def svg_path(curve: Curve) -> str:
    places = (f"{round(x, 3):.10g} {round(y, 3):.10g}" for y, x in curve.points.tolist())
    return f"M{'L'.join(places)}{'Z' if curve.closed or len(curve.points) == 1 else ''}"
