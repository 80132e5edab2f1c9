"""The median beside OpenCV.js."""

from collections.abc import Iterator

from tools.benchmark.peers import OpenCV, Python, race

SIZES = (3, 5, 7, 15)


def table(python: Python, opencv: OpenCV) -> Iterator[tuple[str, ...]]:
    yield "Window", "Morpholab, ms", "OpenCV.js, ms", "Times faster"
    for size in SIZES:
        ours, theirs = f"ml.median(photo, {size})", f"cv.medianBlur(photo, out, {size})"
        if python.bytes_of(ours) != opencv.bytes_of(theirs):
            raise AssertionError(f"the medians of size {size} differ")
        our_time, their_time = race(python.timer(ours), opencv.timer(theirs))
        yield f"{size} × {size}", f"{our_time:.2f}", f"{their_time:.1f}", f"{their_time / our_time:.1f}"
