"""scikit-image for the browser: Pyodide's own wheel, or else the Python files of PyPI's."""

import zipfile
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
# Importing from a compiled module has to succeed, or the Python code beside it would be lost too.
_IN_PLACE_OF_COMPILED = b"""
def __getattr__(name):
    if name.startswith("__"):
        raise AttributeError(name)

    def missing(*args, **kwargs):
        raise NotImplementedError(
            f"{__name__}.{name} is compiled code, and this site has only the Python part of scikit-image. "
            "It needs the full build, made where Pyodide's distribution is in reach."
        )

    return missing
"""


@cache
def wheels() -> list[Path]:
    """scikit-image, and the two small packages that it cannot be imported without."""
    official = runtime.locked("scikit-image")
    if official.version != _FROM_PYPI.version:
        raise SetupError(f"Pyodide has scikit-image {official.version}. Pin that in tools/scikit_image.py.")
    try:
        library = runtime.fetch(official)
    except runtime.NoSourceError:
        library = runtime.fetch_from_pypi(_FROM_PYPI)
    return [library, runtime.fetch_from_pypi(_LAZY_LOADER), runtime.fetch(runtime.locked("packaging"))]


def files(wheels: list[Path]) -> dict[str, bytes]:
    """What the pack holds: no tests, no sample pictures, and no machine code but WebAssembly."""
    found = {}
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            for name in archive.namelist():
                is_sample = name.startswith("skimage/data/") and not name.endswith((".py", ".pyi"))
                if is_sample or "/tests/" in name:
                    continue
                if name.endswith(".so") and "wasm32" not in wheel.name:
                    found[f"{name.partition('.')[0]}.py"] = _IN_PLACE_OF_COMPILED
                else:
                    found[name] = archive.read(name)
    return found
