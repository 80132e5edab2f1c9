"""Grey erosion beside OpenCV.js."""

from collections.abc import Iterator
from statistics import geometric_mean

import morpholab as ml
from tools.benchmark.peers import OpenCV, Python, race

ELEMENTS = ("square:3", "square:15", "square:45", "disk:5", "disk:15")


def table(python: Python, opencv: OpenCV) -> Iterator[tuple[str, ...]]:
    yield "Element", "Morpholab, ms", "OpenCV.js, ms", "Times faster"
    ratios = []
    for element in ELEMENTS:
        opencv.define("element", ml.element(element).members)
        ours, theirs = f"ml.erosion(photo, {element!r})", "cv.erode(photo, out, element)"
        if python.bytes_of(ours) != opencv.bytes_of(theirs):
            raise AssertionError(f"the erosions by {element} differ")
        our_time, their_time = race(python.timer(ours), opencv.timer(theirs))
        ratios.append(their_time / our_time)
        yield f"`{element}`", f"{our_time:.2f}", f"{their_time:.1f}", f"{ratios[-1]:.1f}"
    yield "Geometric mean", "", "", f"**{geometric_mean(ratios):.1f}**"
