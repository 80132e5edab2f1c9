"""Runs inside Pyodide, so that the bytecode is of the browser's Python. See web/scripts/compile.js."""

import importlib.util
import marshal
import warnings
import zipfile

_UNUSED = (".pyi", ".pxd", ".pyx", ".h", ".c", ".a")


def compile_archive(source: str, target: str) -> None:
    """Copy a zip without compression, with each .py file replaced by its .pyc."""
    warnings.simplefilter("ignore", SyntaxWarning)
    with zipfile.ZipFile(source) as original, zipfile.ZipFile(target, "w") as compiled:
        for name in sorted(original.namelist()):
            # scikit-image reads these type stubs when it runs, to learn what each package holds.
            is_index = name.startswith("skimage/") and name.endswith("/__init__.pyi")
            if name.endswith(("/", *_UNUSED)) and not is_index:
                continue
            data = original.read(name)
            if name.endswith(".py"):
                optimize = 2 if name.startswith("networkx/") else 0  # its docstrings are half of its size
                code = compile(data, name, "exec", dont_inherit=True, optimize=optimize)
                name, data = f"{name}c", importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
            compiled.writestr(zipfile.ZipInfo(name), data)
