"""Medians, Sobel and Gaussian compared with OpenCV.js, and thinning with scikit-image."""

import numpy as np

from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers, race


def _sobel(target: str, depth: str, across: int) -> str:
    return f"cv.Sobel(photo, {target}, cv.CV_{depth}, {across}, {1 - across}, 3, 1, 0, cv.BORDER_REPLICATE)"


# Our call, OpenCV.js's fastest way to the same picture, its result's dtype, and the allowed difference.
CASES: list[tuple[str, str, type, float]] = [
    *(
        (f"median(photo, {size})", f"cv.medianBlur(photo, out, {size})", np.uint8, 0)
        for size in (3, 5, 7, 15)
    ),
    (
        "sobel(photo)",
        f"{_sobel('gx', '32F', 1)}; {_sobel('gy', '32F', 0)}; cv.magnitude(gx, gy, out)",
        np.float32,
        1e-3,
    ),
    ("sobel(photo, output='x')", _sobel("out", "16S", 1), np.int16, 0),
    (
        "gaussian(photo, 2)",
        "cv.GaussianBlur(photo, out, new cv.Size(17, 17), 2, 2, cv.BORDER_REPLICATE)",
        np.uint8,
        1,
    ),
]


def filters(peers: Peers) -> Rows:
    yield "Call", "ms", "OpenCV.js, ms", "Speed-up", "Peak MB"
    for call, theirs, dtype, tolerance in CASES:
        ours = f"ml.{call}"
        if peers.opencv.difference(theirs, peers.python.result(ours), dtype) > tolerance:
            raise AssertionError(f"{ours} differs from OpenCV.js's result")
        own, opencvs = race(peers.python.timer(ours), peers.opencv.timer(theirs))
        yield f"`{call}`", *map(figure, (own, opencvs, opencvs / own, peers.python.peak(ours)))


def thinning(peers: Peers) -> Rows:
    """scikit-image's is a variant of the method, so the results are not compared."""
    yield "Scan", "`zhang_suen` in the page, ms", "Native `skeletonize`, ms", "Our time ÷ theirs"
    for title, name in ("1 MP", "scan"), ("10 MP", "large_scan"):
        own, theirs = race(
            peers.python.timer(f"ml.zhang_suen({name})"),
            peers.native.timer(f"skimage.morphology.skeletonize({name})"),
        )
        yield title, *map(figure, (own, theirs, own / theirs))
