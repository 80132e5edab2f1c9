"""Time and memory at 10 megapixels against 1."""

from collections.abc import Iterator

from tools.benchmark.peers import OpenCV, Python, race
from tools.page import run_python

_SETUP = """
from morpholab.io.encode import encode
sizes = {}
for size, times in (1, (1, 1)), (10, (2, 5)):
    grey = np.tile(photo, times)
    sizes[size] = {"grey": grey, "scan": np.tile(text, times), "png": encode(grey)}
"""

CALLS = {
    "Read a PNG": "ml.read({png})",
    "Grey erosion, `square:3`": "ml.erosion({grey})",
    "Grey opening, `disk:15`": "ml.opening({grey}, 'disk:15')",
    "Binary closing, `disk:5`": "ml.closing({scan}, 'disk:5')",
    "Otsu's threshold": "ml.threshold({grey})",
    "Median, 3 × 3": "ml.median({grey})",
    "Sobel": "ml.sobel({grey})",
    "Labelling": "ml.label({scan})",
    "Zhang–Suen": "ml.zhang_suen({scan})",
    "Write a PNG": "encode({grey})",
}


def table(python: Python, _: OpenCV) -> Iterator[tuple[str, ...]]:
    run_python(python.page, _SETUP)
    yield "Call", "1 MP, ms", "10 MP, ms", "Time, ×", "Peak at 10 MP, MB", "Memory, ×"
    for title, call in CALLS.items():
        small, large = (
            call.format(**{name: f"sizes[{size}][{name!r}]" for name in ("grey", "scan", "png")})
            for size in (1, 10)
        )
        short, long = race(python.timer(small), python.timer(large), rounds=5)
        low, high = python.peak(small), python.peak(large)
        yield title, f"{short:.1f}", f"{long:.1f}", f"{long / short:.1f}", f"{high:.0f}", f"{high / low:.1f}"
    run_python(python.page, "del sizes, grey")
