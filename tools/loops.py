"""Compiling the loops in pysrc/morpholab/kernels/c."""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tools.environment import ROOT, cache_folder, fingerprint, quietly, write_whole

FOLDER = ROOT / "pysrc" / "morpholab" / "kernels" / "c"
# Without contraction, a * b + c is rounded twice on every machine, as numpy rounds it.
FLAGS = ("-std=gnu11", "-ffreestanding", "-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden")
WARNINGS = ("-Wall", "-Wextra", "-Wshadow", "-Wvla", "-Werror")
_FOR_BROWSER = (
    *(sys.executable, "-m", "ziglang", "cc", "-target", "wasm32-freestanding", "-O3", "-g0", "-nostdlib"),
    *("-msimd128", "-mbulk-memory", "-mnontrapping-fptoint"),
)


def sources(pattern: str = "*.[ch]") -> list[Path]:
    return sorted(FOLDER.glob(pattern))


def compiled(name: str, compiler: Sequence[str]) -> Path:
    """A shared library of all the loops, in the cache."""
    path = cache_folder("loops") / f"{fingerprint([*sources(), Path(__file__)])}-{name}"
    if not path.exists():
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, name)
            quietly(
                *(*compiler, *FLAGS, *WARNINGS, "-fPIC", "-shared", "-o", str(output)),
                *sources("*.c"),
                failure="The C compiler failed; see above.",
            )
            write_whole(path, output.read_bytes())
    return path


def for_browser() -> Path:
    """A WebAssembly side module, which `ctypes` loads and which works in place on numpy's memory."""
    return compiled("kernels.wasm", _FOR_BROWSER)
