"""The files that the page downloads to start Python.

A pack is a gzipped zip without compression of its own, named by its hash and ending in .bin: the browser
inflates it natively, no host needs a MIME type for it, and none unpacks it on the way.
"""

import gzip
import hashlib
import io
import json
import tempfile
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from tools import loops, runtime, scikit_image
from tools.environment import ROOT, WEB, cache_folder, fingerprint, node, quietly, say, write_whole

PACKAGE = ROOT / "pysrc" / "morpholab"
LIBRARIES = ("numpy", "pillow", "tifffile")
_EXTRAS = {
    "scipy": "SciPy",
    "skimage": "scikit-image",
    "networkx": "NetworkX",
    "imageio": "imageio",
    "pywt": "PyWavelets",
    "lark": "Lark",
}
_IN_EVERY_COPY = ("lark",)
"""Small, and formulas cannot be read without it."""

_TIFFFILE = runtime.Wheel(
    "tifffile",
    "2026.3.3",
    "tifffile-2026.3.3-py3-none-any.whl",
    "e8be15c94273113d31ecb7aa3a39822189dd11c4967e3cc88c178f1ad2fd1170",
)
_LARK = runtime.Wheel(
    "lark",
    "1.3.1",
    "lark-1.3.1-py3-none-any.whl",
    "c629b661023a014c37da873b4ff58a817398d12635d3bbb2c5a03be7fe5d1e12",
)
_FROM_PYPI = {"tifffile": _TIFFFILE, "lark": _LARK}
_SCRIPT = WEB / "scripts" / "compile.js"
_PACK_BUILD_FILES = [
    Path(__file__),
    _SCRIPT,
    ROOT / "tools" / "compile_archive.py",
    Path(scikit_image.__file__),
    runtime.CORE / "package.json",
]


def publish(site: Path, folder: str, name: str, data: bytes, suffix: str = ".bin") -> dict[str, Any]:
    """Put a file in the site under a name that changes with its content, and say where it is."""
    path = site / folder / f"{name}-{hashlib.sha256(data).hexdigest()[:10]}{suffix}"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return described(site, path)


def publish_json(site: Path, folder: str, name: str, value: object) -> dict[str, Any]:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return publish(site, folder, name, pack({"json": text.encode()}))


def described(site: Path, path: Path) -> dict[str, Any]:
    data = path.read_bytes()
    return {
        "url": path.relative_to(site).as_posix(),
        "size": len(data),
        "sha256": hashlib.sha256(data).hexdigest(),
    }


def pack(files: Mapping[str, bytes]) -> bytes:
    return gzip.compress(_zipped(files), mtime=0)


def extras() -> dict[str, str]:
    """The libraries that the page loads on demand, with their titles. Unavailable ones are left out."""
    return {
        name: title
        for name, title in _EXTRAS.items()
        if name in ("scipy", *_FROM_PYPI) or name in scikit_image.wheels()
    }


def write_runtime(site: Path) -> dict[str, Any]:
    """Write the packs, and return the manifest of them."""
    sources = list(PACKAGE.rglob("*.py"))
    libraries = {name: _library(name) for name in LIBRARIES}
    wavelets = scikit_image.wheels().get("pywt", [])  # the package is told whether the site has them
    libraries["morpholab"] = _cached(
        "morpholab", [*sources, loops.for_browser(), *wavelets], lambda: _own_package(sources)
    )
    return {
        "core": publish(site, "runtime", "python", _cached("python", [], _core)),
        "libraries": {name: publish(site, "runtime", name, data) for name, data in libraries.items()},
        "extras": {
            name: {
                "title": title,
                "isInEveryCopy": name in _IN_EVERY_COPY,
                **publish(site, "runtime", name, _library(name)),
            }
            for name, title in extras().items()
        },
    }


def _cached(name: str, sources: list[Path], make: Callable[[], bytes]) -> bytes:
    path = cache_folder("packs") / f"{name}-{fingerprint([*sources, *_PACK_BUILD_FILES])}.bin"
    if not path.exists():
        say(f"Compiling {name} for the browser")
        write_whole(path, make())
    return path.read_bytes()


def _core() -> bytes:
    files = {"pyodide.asm.wasm": (runtime.CORE / "pyodide.asm.wasm").read_bytes()}
    lock = json.loads((runtime.CORE / "pyodide-lock.json").read_text("utf-8"))
    files["pyodide-lock.json"] = json.dumps({"info": lock["info"], "packages": {}}).encode()
    files["python_stdlib.zip"] = _compiled((runtime.CORE / "python_stdlib.zip").read_bytes())
    return pack(files)


def wheels_of(name: str) -> list[Path]:
    """The wheels that a library's pack is made from."""
    if name in _FROM_PYPI:
        return [runtime.fetch_from_pypi(_FROM_PYPI[name])]
    if name in ("numpy", "pillow", "scipy"):
        return [runtime.fetch(runtime.locked(name))]
    return scikit_image.wheels()[name]


def _library(name: str) -> bytes:
    wheels = wheels_of(name)

    def make() -> bytes:
        is_trimmed = name in _EXTRAS and name not in ("scipy", *_FROM_PYPI)
        archive = _zipped(scikit_image.files(wheels)) if is_trimmed else wheels[0].read_bytes()
        return gzip.compress(_compiled(archive), mtime=0)

    return _cached(name, wheels, make)


def _own_package(sources: list[Path]) -> bytes:
    files = {p.relative_to(PACKAGE.parent).as_posix(): p.read_bytes() for p in sources}
    inlined = "morpholab/recipes/equivalents"  # exports copy its source, so it is not compiled
    files[f"{inlined}.txt"] = files.pop(f"{inlined}.py")
    files["morpholab/bridge/libraries.txt"] = " ".join(extras()).encode()
    files["morpholab/kernels/kernels.wasm"] = loops.for_browser().read_bytes()
    return gzip.compress(_compiled(_zipped(files)), mtime=0)


def _compiled(archive: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "source.zip"), Path(folder, "target.zip")
        source.write_bytes(archive)
        quietly(
            node(), _SCRIPT, source, target, failure="Compiling Python for the browser failed; see above."
        )
        return target.read_bytes()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return stream.getvalue()
