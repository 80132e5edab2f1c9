"""Every operation at its defaults, against OpenCV.js's erosion by a disk of radius 15."""

from collections.abc import Iterator
from typing import Any

import morpholab as ml
from tools.benchmark.peers import OpenCV, Python, race

_PICTURES = {"binary": ["coins", "text", "spiral"], "grey": ["photo", "grey_spiral"]}


_CONTROL_POINTS = "[(100, 120), (130, 900), (950, 870)]"
_MORE = {"affine_correction": _CONTROL_POINTS, "affine_residuals": _CONTROL_POINTS}


def _pictures_for(entry: dict[str, Any]) -> list[str]:
    if entry["family"] in ("contours", "shapes"):
        return ["coins"]
    if entry["id"] in ("skew_angle", "deskew"):
        return ["text"]
    return [name for kind in entry["inputs"][0]["kinds"] for name in _PICTURES.get(kind, [])] or ["colour"]


def _call(entry: dict[str, Any], picture: str) -> str:
    def argument(slot: dict[str, Any]) -> str:
        if slot["type"] == "curves":
            return "contours"
        name = f"{picture}_marker" if slot["name"].startswith("marker") else picture
        return f"{name} > 0" if picture in _PICTURES["grey"] and "grey" not in slot["kinds"] else name

    arguments = [argument(slot) for slot in entry["inputs"] if slot["required"]]
    return f"ml.{entry['id']}({', '.join(arguments)}, {_MORE.get(entry['id'], '')})"


def table(python: Python, opencv: OpenCV) -> Iterator[tuple[str, ...]]:
    opencv.define("element", ml.element("disk:15").members)
    yardstick = opencv.timer("cv.erode(photo, out, element)")
    python.holds("(contours := ml.trace_contours(coins))")
    yield "Operation", "Slowest picture", "ms", "Times the yardstick", "Peak MB"
    for entry in ml.list_operations():
        picture = max(_pictures_for(entry), key=lambda name: python.timer(_call(entry, name))())
        call = _call(entry, picture)
        ours, theirs = race(python.timer(call), yardstick, rounds=3)
        ratio = f"{ours / theirs:.2f}"
        cells = f"{ours:.1f}", ratio if ours <= 4 * theirs else f"**{ratio}**", f"{python.peak(call):.0f}"
        yield f"`{entry['id']}`", picture.replace("_", " "), *cells
