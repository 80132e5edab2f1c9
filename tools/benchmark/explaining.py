"""The time to explain one pixel, in a small picture and in a large one."""

from collections.abc import Iterator

from tools.benchmark.peers import OpenCV, Python, race
from tools.page import run_python

CALLS = {
    "erosion": "element='disk:5'",
    "opening": "element='disk:5'",
    "sobel": "",
    "median": "size=5",
    "gaussian": "",
}


def table(python: Python, _: OpenCV) -> Iterator[tuple[str, ...]]:
    run_python(python.page, "tiny, huge = photo[:64, :64].copy(), np.tile(photo, (2, 5))")
    yield "Operation", "64 × 64, ms", "10 MP, ms", "Ratio"
    for op, params in CALLS.items():
        timers = (
            python.timer(f"str(ml.explain({op!r}, {name}, (30, 30), {params}))") for name in ("tiny", "huge")
        )
        short, long = race(*timers, rounds=5)
        yield f"`{op}`", f"{short:.2f}", f"{long:.2f}", f"{long / short:.2f}"
    run_python(python.page, "del huge")
