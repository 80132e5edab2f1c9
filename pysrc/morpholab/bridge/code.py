"""Requests that export Python, or run it.

The engine never runs a user's code. It replies with a `CodeRun`; the page runs that in a second worker, the
sandbox (the requests named `sandbox_…`), and gives the outcome to the engine.
"""

import hashlib
import json
from typing import TypedDict

import numpy as np

from morpholab.bridge.libraries import fetching_libraries
from morpholab.bridge.requests import cached_pictures, output_of, request
from morpholab.bridge.types import (
    FileWithNotes,
    MessageJson,
    PictureIds,
    Pixel,
    RecipeJson,
    pixels_of,
)
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, collect_notes, note
from morpholab.io.decode import read
from morpholab.io.formats import npy
from morpholab.recipes import export as exporting
from morpholab.recipes.code import result_of, run_in_process, user_code
from morpholab.recipes.model import parse
from morpholab.teaching.differences import Difference

_outcomes: dict[str, tuple[bytes, list[Message], Message | None]] = {}
_MAX_OUTCOMES = 8


class CodeRun(TypedDict):
    """A Python step that the page must run in the sandbox."""

    key: str
    code: str
    file: bytes
    """The step's input, as .npy."""


class ExportedCode(TypedDict):
    text: str
    notes: list[Message]


class ExportCheck(TypedDict):
    """The exported scikit-image script without its file handling, and the pictures to run it on."""

    code: str
    names: list[str]
    """The variable that holds each of `files`."""
    result: str
    """The variable that holds the result."""
    files: list[bytes]


class ExportCheckResult(TypedDict):
    count: int
    """How many of the `total` pixels differ."""
    total: int
    pixels: list[Pixel]
    """The first few that differ."""


class MissingRunError(Exception):
    """The page must run this code in the sandbox, and ask again."""

    def __init__(self, run: CodeRun) -> None:
        self.run = run


def run_in_sandbox(image: Array, code: str) -> Array:
    file = npy.encode(image)
    key = hashlib.sha256(json.dumps(code).encode() + file).hexdigest()
    if key not in _outcomes:
        raise MissingRunError({"key": key, "code": code, "file": file})
    result, notes, error = _outcomes.pop(key)
    if error:
        raise MorpholabError(error)
    for one in notes:
        note(one.template, **one.values)
    return read(result)


@request
def take_outcome(file: bytes, *, key: str, notes: list[MessageJson], error: MessageJson | None) -> None:
    """Give the engine the outcome of a `CodeRun`."""
    if len(_outcomes) >= _MAX_OUTCOMES:
        del _outcomes[next(iter(_outcomes))]
    _outcomes[key] = (
        file,
        [Message.from_json(dict(one)) for one in notes],
        Message.from_json(dict(error)) if error else None,
    )


@request
def sandbox_step(file: bytes, *, code: str) -> FileWithNotes:
    """Run a Python step. Its input and its result are .npy files."""
    with collect_notes() as notes, fetching_libraries():
        return {"file": npy.encode(run_in_process(read(file), code)), "notes": notes}


@request
def sandbox_script(*files: bytes, code: str, names: list[str], result: str) -> bytes:
    """Run the script of an `ExportCheck`, and return its result as .npy."""
    with fetching_libraries(), user_code(code) as run:
        return npy.encode(result_of(run(dict(zip(names, map(read, files), strict=True))), result))


@request
def export_python(
    *, recipe: RecipeJson, pictures: PictureIds, library: exporting.Library, notebook: bool
) -> ExportedCode:
    """The recipe as a Python script or a notebook."""
    given = {name: one.image for name, one in cached_pictures(pictures).items()} if notebook else None
    with collect_notes() as notes:
        return {
            "text": exporting.export(recipe, library=library, notebook=notebook, pictures=given),
            "notes": notes,
        }


@request
def export_picture(*, pictures: PictureIds, name: str) -> bytes:
    """One of the pictures, as .npy."""
    return npy.encode(cached_pictures(pictures)[name].image)


@request
def prepare_check(*, recipe: RecipeJson, pictures: PictureIds) -> ExportCheck:
    """Start to check the exported script. `sandbox_script` and `finish_check` follow."""
    output_of(parse(recipe), pictures, None)  # fails if the user has not agreed to its code
    program, given = exporting.program_of(recipe, "scikit-image"), cached_pictures(pictures)
    return {
        "code": "\n".join([exporting.preamble(program), *program.statements]),
        "names": list(program.pictures.values()),
        "result": program.image,
        "files": [npy.encode(given[name].image) for name in program.pictures],
    }


@request
def finish_check(file: bytes, *, recipe: RecipeJson, pictures: PictureIds) -> ExportCheckResult:
    """Compare the script's result with the recipe's."""
    ours, theirs = output_of(parse(recipe), pictures, None).image, read(file)
    if ours.shape != theirs.shape:
        raise MorpholabError("The script's result has another size. Run the check again.")
    wrong = Difference.between(theirs, ours, ours.dtype).mask
    return {
        "count": int(np.count_nonzero(wrong)),
        "total": wrong.size,
        "pixels": pixels_of(wrong, limit=10),
    }
