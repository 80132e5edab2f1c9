"""What is timed: Python in the page's worker and natively, and OpenCV.js in a tab beside the page."""

import base64
import hashlib
import io
import tarfile
from abc import ABC, abstractmethod
from collections.abc import Callable
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from playwright.sync_api import Browser

from morpholab.core.images import Array
from tools.environment import SetupError, cache_folder, npm
from tools.page import run_python, wait_for_engine

OPENCV = "@techstark/opencv-js@5.0.0-release.1"
OPENCV_SHA512 = "PIm+eB0MFtieXoNC2GRao0dv/02sehG+Nv2nSW5D6pQm6J/4WqvDHm0RyoqOmGYQm67jdGiaOdIeTShCY3PIUg=="

ROUNDS = 5
SECONDS = 0.1
"""A round repeats the call for at least this long, since a browser's clock is coarse."""

_PYTHON_SETUP = f"""
import base64, io, json, time, tracemalloc
import numpy as np
import morpholab as ml

def peak_megabytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6

def milliseconds(call):
    start, calls = time.perf_counter(), 0
    while not calls or time.perf_counter() - start < {SECONDS}:
        call()
        calls += 1
    return 1000 * (time.perf_counter() - start) / calls

def saved(array):
    np.save(stream := io.BytesIO(), array)
    return base64.b64encode(stream.getvalue()).decode()
"""

_OPENCV_SETUP = f"""async () => {{
  window.cv = await cv;
  for (const name of ["out", "gx", "gy", "nothing"]) window[name] = new cv.Mat();
  window.milliseconds = (call) => {{
    const start = performance.now();
    let calls = 0;
    do {{ call(); calls++; }} while (performance.now() - start < {1000 * SECONDS});
    return (performance.now() - start) / calls;
  }};
}}"""


_RUN = f"""async ([file, other], recipe) => {{
  const [start, times] = [performance.now(), []];
  do times.push((await morpholab.run(recipe, file, {{ other }})).milliseconds);
  while (performance.now() - start < {2000 * SECONDS});
  return times.reduce((a, b) => a + b) / times.length;
}}"""


def _npy(array: Array) -> str:
    np.save(stream := io.BytesIO(), array)
    return base64.b64encode(stream.getvalue()).decode()


class Python(ABC):
    @abstractmethod
    def run(self, code: str) -> None: ...

    @abstractmethod
    def value(self, expression: str) -> Any:
        """It must be something that JSON can hold."""

    def define(self, name: str, array: Array) -> None:
        self.run(f"{name} = np.load(io.BytesIO(base64.b64decode({_npy(array)!r})))")

    def timer(self, expression: str) -> Callable[[], float]:
        return lambda: float(self.value(f"milliseconds(lambda: {expression})"))

    def peak(self, expression: str) -> float:
        return float(self.value(f"peak_megabytes(lambda: {expression})"))

    def result(self, expression: str) -> Array:
        return np.asarray(np.load(io.BytesIO(base64.b64decode(self.value(f"saved({expression})")))))

    def check_equal(self, ours: str, theirs: str) -> None:
        if not self.value(f"bool(np.allclose({ours}, {theirs}, rtol=0, atol=1e-9))"):
            raise AssertionError(f"{ours} differs from {theirs}")


class PagePython(Python):
    def __init__(self, browser: Browser, url: str) -> None:
        self.page = browser.new_page(service_workers="block")
        self.page.goto(url)
        wait_for_engine(self.page)
        self.run(_PYTHON_SETUP)

    def run(self, code: str) -> None:
        run_python(self.page, code)

    def value(self, expression: str) -> Any:
        return run_python(self.page, f"json.dumps({expression})")

    def run_timer(self, recipe: dict[str, Any], image: Array, other: Array) -> Callable[[], float]:
        """The time that `window.morpholab.run` reports. Each call reads the files anew."""
        files = self.page.evaluate_handle(
            "all => all.map((one) => Uint8Array.fromBase64(one))", [_npy(image), _npy(other)]
        )
        return lambda: float(files.evaluate(_RUN, recipe))


class NativePython(Python):
    def __init__(self) -> None:
        self.names: dict[str, Any] = {}
        self.run(_PYTHON_SETUP)
        self.run("import cv2, diplib as dip, skimage")
        self.run("cv2.setNumThreads(1); dip.SetNumberOfThreads(1)")

    def run(self, code: str) -> None:
        exec(code, self.names)

    def value(self, expression: str) -> Any:
        return eval(expression, self.names)


class OpenCV:
    """Statements write to `out`, which is allocated once; ours allocates its result in every call."""

    def __init__(self, browser: Browser) -> None:
        self.page = browser.new_page()
        self.page.add_script_tag(content=_opencv_source())
        self.page.evaluate(_OPENCV_SETUP)

    def define(self, name: str, array: Array) -> None:
        script = """([name, text, rows, columns, channels]) => {
          window[name] = new cv.Mat(rows, columns, channels ? cv.CV_8UC3 : cv.CV_8UC1);
          window[name].data.set(Uint8Array.fromBase64(text));
        }"""
        self.page.evaluate(
            script, [name, base64.b64encode(array.astype(np.uint8).tobytes()).decode(), *array.shape]
        )

    def timer(self, statement: str) -> Callable[[], float]:
        return lambda: float(self.page.evaluate(f"milliseconds(() => {{ {statement} }})"))

    def difference(self, statement: str, expected: Array) -> float:
        """The largest difference of its result from `expected`."""
        script = f"() => {{ {statement}; out.convertTo(gy, cv.CV_32F); return gy.data.toBase64() }}"
        result: Array = np.frombuffer(base64.b64decode(self.page.evaluate(script)), np.float32)
        return float(np.abs(result.astype(np.float64) - expected.reshape(-1)).max())


class Peers(NamedTuple):
    browser: Browser
    url: str
    python: PagePython
    native: Python
    opencv: OpenCV
    launch: Callable[[], Browser]
    """Starts another browser."""


def race(*timers: Callable[[], float], rounds: int = ROUNDS) -> list[float]:
    """Each timer's median. The timers alternate, so that a slow moment affects all of them equally."""
    laps = [[timer() for timer in timers] for _ in range(1 + rounds)]
    return [median(times) for times in zip(*laps[1:], strict=True)]  # the first lap warms up


def _opencv_source() -> str:
    path = cache_folder("benchmark") / f"{OPENCV[1:].replace('/', '-').replace('@', '-')}.tgz"
    if not path.exists():
        npm("pack", OPENCV, "--pack-destination", path.parent, failure="npm could not download OpenCV.js.")
    if base64.b64encode(hashlib.sha512(path.read_bytes()).digest()).decode() != OPENCV_SHA512:
        raise SetupError(f"{path} has the wrong hash. Delete it and run this again.")
    with tarfile.open(path) as archive:
        source = archive.extractfile("package/dist/opencv.js")
        assert source is not None
        return source.read().decode()
