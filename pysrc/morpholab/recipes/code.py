"""The step that holds a user's own Python code, and the permission to run it."""

import ast
import importlib
import io
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from contextvars import ContextVar
from typing import Annotated, Any, TypeAlias

from morpholab.core.arrays import as_picture
from morpholab.core.docstrings import add_docstrings
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, note
from morpholab.core.parameters import CodeType, Image
from morpholab.core.registry import STEPS_ONLY, operation

Runner: TypeAlias = Callable[[Array, str], Array]

PREIMPORTED = {
    "np": "numpy",
    "scipy": "scipy",
    "ndimage": "scipy.ndimage",
    "skimage": "skimage",
    "Image": "PIL.Image",
    "ml": "morpholab",
}
"""The modules that code can use without importing them."""

_FILE = "<your code>"
_MAX_PRINTED = 10_000
_EXAMPLE = """# Available: image, np, ndimage, scipy, skimage, Image, ml.
print(image.shape, image.dtype)
image = np.roll(image, 1, axis=1)
"""

_runner: ContextVar[Runner | None] = ContextVar("runner", default=None)


@contextmanager
def using_code_runner(runner: Runner | None) -> Iterator[None]:
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


@operation("Python", family="code", aliases=("script", "code", "custom", "numpy"), table=STEPS_ONLY)
def python(image: Image, code: Annotated[str, CodeType("Code")] = _EXAMPLE) -> Array:
    """Write a step of your own: whatever the variable image holds at the end is the result."""
    if (runner := _runner.get()) is None:
        raise not_allowed_error()
    return runner(image, code)


def not_allowed_error() -> MorpholabError:
    return MorpholabError(
        "This step runs Python code, which has full access to your computer. Read it first. To "
        "allow it, use allow_python=True, or --allow-python on the command line."
    )


def run_in_process(image: Array, code: str) -> Array:
    with user_code(code) as run:
        return result_of(run({"image": image.copy()}), "image")


def result_of(names: dict[str, Any], name: str) -> Array:
    if name not in names or names[name] is None:
        raise MorpholabError(
            "After the code has run, {name} holds no picture. Assign an array to it.", name=name
        )
    return as_picture(names[name])


def modules_used(code: str) -> dict[str, str]:
    named = {node.id for node in ast.walk(ast.parse(code, _FILE)) if isinstance(node, ast.Name)}
    return {name: module for name, module in PREIMPORTED.items() if name in named}


class _LimitedOutput(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(_MAX_PRINTED - self.tell(), 0)])
        return len(text)


@contextmanager
def user_code(code: str) -> Iterator[Callable[[dict[str, Any]], dict[str, Any]]]:
    """Yields a function that runs the code in a namespace. Output becomes a note; errors get line numbers."""

    def run(names: dict[str, Any]) -> dict[str, Any]:
        names |= {name: importlib.import_module(module) for name, module in modules_used(code).items()}
        add_docstrings()  # for help(ml.opening); the page skips this at import
        exec(compile(code, _FILE, "exec"), names)
        return names

    printed = _LimitedOutput()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            yield run
    except (Exception, SystemExit) as error:
        raise _error_with_line(error, code, printed.getvalue().rstrip()) from error
    if text := printed.getvalue().rstrip():
        note("Printed:\n{text}", text=text)


def _error_with_line(error: BaseException, code: str, printed: str) -> MorpholabError:
    numbers = [
        frame.lineno or 1 for frame in traceback.extract_tb(error.__traceback__) if frame.filename == _FILE
    ]
    reason = f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and error.filename == _FILE:
        numbers, reason = [error.lineno or 1], f"{type(error).__name__}: {error.msg}"
    if not numbers:
        message = error.message if isinstance(error, MorpholabError) else Message("{reason}", reason=reason)
    else:
        lines = [*code.split("\n"), ""]
        trail = "\n".join(f"{n:>3} | {lines[min(n, len(lines)) - 1].strip()}" for n in numbers[-5:])
        message = Message(
            "Line {line}: {reason}\n{trail}", line=numbers[-1], reason=reason[:2000], trail=trail
        )
    if printed:
        return MorpholabError("{error}\nPrinted:\n{text}", error=message, text=printed)
    return MorpholabError(message)
