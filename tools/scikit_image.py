"""scikit-image for the browser (Pyodide's own wheel, or else PyPI's Python files), and what it imports."""

import zipfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from tools import runtime
from tools.environment import SetupError

_FROM_PYPI = runtime.Wheel(
    "scikit-image",
    "0.25.2",
    "scikit_image-0.25.2-cp312-cp312-manylinux_2_17_x86_64.manylinux2014_x86_64.whl",
    "a17e17eb8562660cc0d31bb55643a4da996a81944b82c54805c91b3fe66f4824",
)
_LAZY_LOADER = runtime.Wheel(
    "lazy_loader",
    "0.4",
    "lazy_loader-0.4-py3-none-any.whl",
    "342aa8e14d543a154047afb4ba8ef17f5563baad3fc610d7b15b213b0f119efc",
)
_PURE_PYTHON = {
    "networkx": runtime.Wheel(
        "networkx",
        "3.6.1",
        "networkx-3.6.1-py3-none-any.whl",
        "d47fbf302e7d9cbbb9e2555a0d267983d2aa476bac30e90dfbe5669bd57f3762",
    ),
    "imageio": runtime.Wheel(
        "imageio",
        "2.37.3",
        "imageio-2.37.3-py3-none-any.whl",
        "46f5bb8522cd421c0f5ae104d8268f569d856b29eb1a13b92829d1970f32c9f0",
    ),
}
_ONLY_FROM_PYODIDE = {
    "scikit-image": "scikit-image's compiled parts (skeletonize, watershed, canny and others)",
    "pywavelets": "PyWavelets (denoise_wavelet, estimate_sigma)",
}
_SAMPLES = ("skimage/data/", "pywt/data/")
# Importing from a compiled module has to succeed, or the Python code beside it would be lost too.
_IN_PLACE_OF_COMPILED = b"""
def __getattr__(name):
    if name.startswith("__"):
        raise AttributeError(name)

    def missing(*args, **kwargs):
        raise NotImplementedError(
            f"{__name__}.{name} is compiled code, and this site has only the Python part of scikit-image. "
            "It needs the full build, made on a network that can reach Pyodide's distribution."
        )

    return missing
"""


@cache
def wheels() -> dict[str, list[Path]]:
    """What each library's pack is made from, by its module. One that no source has is left out."""
    if (version := runtime.locked("scikit-image").version) != _FROM_PYPI.version:
        raise SetupError(f"Pyodide has scikit-image {version}. Pin that in tools/scikit_image.py.")
    library, wavelets = _official("scikit-image"), _official("pywavelets")
    found = {
        "skimage": [
            library if isinstance(library, Path) else runtime.fetch_from_pypi(_FROM_PYPI),
            runtime.fetch_from_pypi(_LAZY_LOADER),  # it cannot be imported without these two
            runtime.fetch(runtime.locked("packaging")),
        ],
        **{name: [runtime.fetch_from_pypi(wheel)] for name, wheel in _PURE_PYTHON.items()},
    }
    return found | ({"pywt": [wavelets]} if isinstance(wavelets, Path) else {})


@cache
def _official(name: str) -> Path | runtime.NoSourceError:
    try:
        return runtime.fetch_from_distribution(runtime.locked(name))
    except runtime.NoSourceError as error:
        return error


def shortfall(*, with_causes: bool) -> str:
    """What the site lacks and how to get it, or nothing. The causes may name paths of this machine."""
    failures = [error for name in _ONLY_FROM_PYODIDE if not isinstance(error := _official(name), Path)]

    def lines() -> Iterator[str]:
        yield "Every operation works, but the Python step of this site lacks:"
        for error in failures:
            yield f"- {_ONLY_FROM_PYODIDE[error.wheel.name]}"
            yield from (f"    {cause}" for cause in error.causes if with_causes)
        yield "For the full build, save these in a folder, set MORPHOLAB_RUNTIME to it, and run build.py:"
        yield from (f"  {runtime.OFFICIAL}{error.wheel.file_name}" for error in failures)
        yield f"If that server is only slow, set MORPHOLAB_RUNTIME to {runtime.OFFICIAL} to wait for it."

    return "\n".join(lines()) if failures else ""


def files(wheels: list[Path]) -> dict[str, bytes]:
    """What the pack holds: no tests, no sample pictures, and no machine code but WebAssembly."""
    found = {}
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            for name in archive.namelist():
                is_sample = name.startswith(_SAMPLES) and not name.endswith((".py", ".pyi"))
                if is_sample or "/tests/" in name:
                    continue
                if name.endswith(".so") and "wasm32" not in wheel.name:
                    found[f"{name.partition('.')[0]}.py"] = _IN_PLACE_OF_COMPILED
                else:
                    found[name] = archive.read(name)
    return found
