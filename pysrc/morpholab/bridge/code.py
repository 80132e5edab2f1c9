"""Requests that export Python, or run it.

The engine never runs a user's code. It tells the page what it needs, the page has that run in a second worker
(the requests named `sandbox_…`), and hands the outcome to the engine.
"""

import hashlib
import json
from typing import Any

import numpy as np

from morpholab.bridge.libraries import fetching_libraries
from morpholab.bridge.requests import method, opened, output_of, runnable
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, collect_notes, note
from morpholab.io.decode import read
from morpholab.io.formats import npy
from morpholab.recipes import export as exporting
from morpholab.recipes.code import result_of, run_in_process, user_code
from morpholab.teaching.differences import Difference

_outcomes: dict[str, tuple[bytes, list[Message], Message | None]] = {}
_MOST_WAITING = 8


class MissingRunError(Exception):
    """The page must have this code run on this picture, and ask again."""

    def __init__(self, key: str, code: str, file: bytes) -> None:
        self.key, self.code, self.file = key, code, file


def run_elsewhere(image: Array, code: str) -> Array:
    file = npy.encode(image)
    key = hashlib.sha256(json.dumps(code).encode() + file).hexdigest()
    if key not in _outcomes:
        raise MissingRunError(key, code, file)
    result, notes, error = _outcomes.pop(key)
    if error:
        raise MorpholabError(error)
    for one in notes:
        note(one.template, **one.values)
    return read(result)


@method
def take_outcome(file: bytes, *, key: str, notes: list[Any], error: Any) -> None:
    if len(_outcomes) >= _MOST_WAITING:
        del _outcomes[next(iter(_outcomes))]
    _outcomes[key] = file, list(map(Message.from_json, notes)), error and Message.from_json(error)


@method
def sandbox_step(file: bytes, *, code: str) -> dict[str, Any]:
    with collect_notes() as notes, fetching_libraries():
        return {"file": npy.encode(run_in_process(read(file), code)), "notes": notes}


@method
def sandbox_script(*files: bytes, code: str, names: list[str], result: str) -> bytes:
    with fetching_libraries(), user_code(code) as run:
        return npy.encode(result_of(run(dict(zip(names, map(read, files), strict=True))), result))


@method
def export_python(
    *, recipe: dict[str, Any], pictures: dict[str, str], library: exporting.Library, notebook: bool
) -> dict[str, Any]:
    given = {name: one.image for name, one in opened(pictures).items()} if notebook else None
    with collect_notes() as notes:
        return {
            "text": exporting.export(recipe, library=library, notebook=notebook, pictures=given),
            "notes": notes,
        }


@method
def export_picture(*, pictures: dict[str, str], name: str) -> bytes:
    return npy.encode(opened(pictures)[name].image)


@method
def prepare_check(*, recipe: dict[str, Any], pictures: dict[str, str]) -> dict[str, Any]:
    """The scikit-image script without its reading and writing, and the pictures to run it on."""
    output_of(runnable(recipe), pictures, None)  # any code in it has thereby been agreed to
    program, given = exporting.program_of(recipe, "scikit-image"), opened(pictures)
    return {
        "code": "\n".join([exporting.preamble(program), *program.statements]),
        "names": list(program.pictures.values()),
        "result": program.image,
        "files": [npy.encode(given[name].image) for name in program.pictures],
    }


@method
def finish_check(file: bytes, *, recipe: dict[str, Any], pictures: dict[str, str]) -> dict[str, Any]:
    ours, theirs = output_of(runnable(recipe), pictures, None).image, read(file)
    if ours.shape != theirs.shape:
        raise MorpholabError("The script's result has another size. Run the check again.")
    wrong = Difference.between(theirs, ours, ours.dtype).mask
    return {
        "count": int(np.count_nonzero(wrong)),
        "total": wrong.size,
        "pixels": np.argwhere(wrong)[:10].tolist(),
    }
