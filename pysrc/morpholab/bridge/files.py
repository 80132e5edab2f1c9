"""Requests that read files."""

import re
import time
from collections.abc import Sequence
from typing import TypedDict, cast

from morpholab.bridge.drawings import PictureSummary, summarise
from morpholab.bridge.requests import output_of, picture_cache, request
from morpholab.bridge.types import (
    AnyJson,
    PictureIds,
    PictureShape,
    PixelValues,
    RecipeJson,
    Size,
    StoredRecipe,
)
from morpholab.core.images import Array
from morpholab.core.limits import MAX_EDITED_SIDE, check_element_size
from morpholab.core.matrices import parse_matrix
from morpholab.core.messages import Message, collect_notes
from morpholab.core.table import value_json
from morpholab.core.text import decoded
from morpholab.io.decode import count_frames, read
from morpholab.io.polarity import has_dark_objects
from morpholab.io.reduction import reduced
from morpholab.io.text import format_values
from morpholab.recipes import model
from morpholab.recipes.model import parse
from morpholab.recipes.run import Output, run


class OpenedPicture(TypedDict):
    summary: PictureSummary
    size: Size
    """Before any reduction."""
    frames: int
    darkObjects: bool
    typed: list[list[str]] | None
    """The cells of a text file that is small enough to edit."""
    notes: list[Message]


class HostResult(TypedDict):
    """A recipe's result, for a host page. Its keys are public: see docs/embedding.md."""

    shape: PictureShape
    dtype: str
    notes: list[str]
    data: PixelValues
    value: AnyJson
    """The measurement, if the recipe ends in one."""


class RunResult(HostResult):
    milliseconds: float


@request
def open_picture(file: bytes, *, id: str, frame: int = 0, reduction: int = 1) -> OpenedPicture:
    """Read a picture, and keep it under `id` for later requests."""
    with collect_notes() as notes:
        whole = read(file, frame)
    image = whole if reduction == 1 else reduced(whole, reduction)
    picture = Output(image, id, notes=tuple(notes))
    picture_cache.put(id, picture, image.nbytes)
    is_typed = decoded(file[:4096]) is not None and not re.match(rb"P[1-7]\s+[#\d]", file)
    return {
        "summary": summarise(picture, "light"),
        "size": (whole.shape[0], whole.shape[1]),
        "frames": count_frames(file),
        "darkObjects": not is_typed and has_dark_objects(whole),
        "typed": format_values(whole, "text") if is_typed and max(whole.shape) <= MAX_EDITED_SIDE else None,
        "notes": notes,
    }


@request
def read_matrix(*, text: str) -> list[list[str]]:
    """The cells of a pasted mask or structuring element."""
    matrix = parse_matrix(text)
    check_element_size(*matrix.shape)
    return format_values(matrix, "text")


@request
def read_recipe(file: bytes) -> StoredRecipe:
    recipe = model.parse(file)
    model.check(recipe)
    return cast(StoredRecipe, recipe.to_json())


@request
def run_fresh(recipe: bytes, file: bytes, *further: bytes, names: list[str]) -> RunResult:
    """`window.morpholab.run`: the library's own `run`, timed, with no cache."""
    parsed = parse(recipe)
    with collect_notes() as notes:
        image, pictures = read(file), dict(zip(names, map(read, further), strict=True))
    start = time.perf_counter()
    result = run(parsed, image, pictures=pictures)
    milliseconds = 1000 * (time.perf_counter() - start)
    return {**_host_result(result.image, result.value, [*notes, *result.notes]), "milliseconds": milliseconds}


@request
def result(*, recipe: RecipeJson, pictures: PictureIds) -> HostResult:
    """An embed's result, for its parent."""
    output = output_of(parse(recipe), pictures, None)
    return _host_result(output.image, output.value, output.notes)


def _host_result(image: Array, value: object, notes: Sequence[str]) -> HostResult:
    return {
        "shape": image.shape,
        "dtype": image.dtype.name,
        "notes": list(map(str, notes)),
        "data": image,
        "value": value_json(value),
    }
