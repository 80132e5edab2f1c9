"""The slowest operations at their defaults, against OpenCV.js's erosion by a disk of radius 15."""

from typing import Any

import morpholab as ml
from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers, race

_PICTURES = {"binary": ["coins", "scan", "spiral"], "grey": ["photo", "grey_spiral"]}


_CONTROL_POINTS = "[(100, 120), (130, 900), (950, 870)]"
_MORE = dict.fromkeys(("affine_correction", "affine_residuals", "voronoi_diagram"), _CONTROL_POINTS)


def pictures_for(entry: dict[str, Any]) -> list[str]:
    if entry["family"] in ("contours", "shapes"):
        return ["coins"]
    if entry["id"] in ("skew_angle", "deskew"):
        return ["scan"]
    return [name for kind in entry["inputs"][0]["kinds"] for name in _PICTURES.get(kind, [])] or ["colour"]


def call_of(entry: dict[str, Any], picture: str) -> str:
    def argument(slot: dict[str, Any]) -> str:
        if slot["type"] == "curves":
            return "contours"
        name = f"{picture}_marker" if slot["name"].startswith("marker") else picture
        return f"{name} > 0" if picture in _PICTURES["grey"] and "grey" not in slot["kinds"] else name

    arguments = [argument(slot) for slot in entry["inputs"] if slot["required"]]
    return f"ml.{entry['id']}({', '.join(arguments)}, {_MORE.get(entry['id'], '')})"


def table(peers: Peers) -> Rows:
    python, measured = peers.python, []
    peers.opencv.define("element", ml.element("disk:15").members)
    reference = peers.opencv.timer("cv.erode(photo, out, element)")
    python.run("contours = ml.trace_contours(coins)")
    for entry in ml.list_operations():
        times = {name: python.timer(call_of(entry, name))() for name in pictures_for(entry)}
        picture = max(times, key=times.__getitem__)
        measured.append((times[picture], entry["id"], picture, call_of(entry, picture)))
    raced = []
    for _, id, picture, call in sorted(measured, reverse=True)[:7]:
        own, theirs = race(python.timer(call), reference, rounds=3)
        raced.append((own / theirs, own, id, picture, call))
    yield "Operation", "Slowest picture", "ms", "Time ÷ reference", "Peak MB"
    for ratio, own, id, picture, call in sorted(raced, reverse=True)[:5]:
        yield f"`{id}`", picture.replace("_", " "), *map(figure, (own, ratio, python.peak(call)))
