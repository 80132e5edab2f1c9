"""Every operation at its defaults, against OpenCV.js's erosion by a disk of radius 15."""

from collections.abc import Iterator
from typing import Any

import morpholab as ml
from tools.benchmark.peers import OpenCV, Python, race

_PICTURES = {"binary": ["coins", "text", "spiral"], "grey": ["photo", "grey_spiral"]}


def _call(entry: dict[str, Any], picture: str) -> str:
    def argument(slot: dict[str, Any]) -> str:
        name = f"{picture}_marker" if slot["name"].startswith("marker") else picture
        if picture in _PICTURES["grey"] and "grey" not in slot["kinds"]:
            return f"{name} > 0"
        return name

    return f"ml.{entry['id']}({', '.join(argument(slot) for slot in entry['inputs'] if slot['required'])})"


def table(python: Python, opencv: OpenCV) -> Iterator[tuple[str, ...]]:
    opencv.define("element", ml.element("disk:15").members)
    yardstick = opencv.timer("cv.erode(photo, out, element)")
    yield "Operation", "Slowest picture", "ms", "Times the yardstick", "Peak MB"
    for entry in ml.list_operations():
        pictures = [name for kind in entry["inputs"][0]["kinds"] for name in _PICTURES.get(kind, [])] or [
            "colour"
        ]
        picture = max(pictures, key=lambda name: python.timer(_call(entry, name))())
        call = _call(entry, picture)
        ours, theirs = race(python.timer(call), yardstick, rounds=3)
        ratio = f"{ours / theirs:.2f}"
        cells = f"{ours:.1f}", ratio if ours <= 4 * theirs else f"**{ratio}**", f"{python.peak(call):.0f}"
        yield f"`{entry['id']}`", picture.replace("_", " "), *cells
