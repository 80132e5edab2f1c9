"""Requests that read files."""

import re
import time
from collections.abc import Sequence
from typing import Any

from morpholab.bridge.layers import summarise
from morpholab.bridge.requests import method, output_of, picture_cache, runnable
from morpholab.core.images import Array
from morpholab.core.limits import MAX_EDITED_SIDE, check_element_size
from morpholab.core.matrices import parse_matrix
from morpholab.core.messages import collect_notes
from morpholab.core.table import value_json
from morpholab.core.text import decoded
from morpholab.io.decode import count_frames, read
from morpholab.io.polarity import has_dark_objects
from morpholab.io.reduction import reduced
from morpholab.io.text import format_values
from morpholab.recipes import model
from morpholab.recipes.run import Output, run


@method
def open_picture(file: bytes, *, id: str, frame: int = 0, reduction: int = 1) -> dict[str, Any]:
    with collect_notes() as notes:
        whole = read(file, frame)
    image = whole if reduction == 1 else reduced(whole, reduction)
    picture = Output(image, id, notes=tuple(notes))
    picture_cache.put(id, picture, image.nbytes)
    is_typed = decoded(file[:4096]) is not None and not re.match(rb"P[1-7]\s+[#\d]", file)
    return {
        "summary": summarise(picture, "light"),
        "size": whole.shape[:2],
        "frames": count_frames(file),
        "darkObjects": not is_typed and has_dark_objects(whole),
        "typed": format_values(whole, "text") if is_typed and max(whole.shape) <= MAX_EDITED_SIDE else None,
        "notes": notes,
    }


@method
def read_matrix(*, text: str) -> list[list[str]]:
    """A pasted mask or element."""
    matrix = parse_matrix(text)
    check_element_size(*matrix.shape)
    return format_values(matrix, "text")


@method
def read_recipe(file: bytes) -> dict[str, Any]:
    recipe = model.parse(file)
    model.check(recipe)
    return recipe.to_json()


@method
def run_fresh(recipe: bytes, file: bytes, *further: bytes, names: list[str]) -> dict[str, Any]:
    """`window.morpholab.run`: the library's own `run`, timed, with no cache."""
    parsed = runnable(recipe)
    with collect_notes() as notes:
        image, pictures = read(file), dict(zip(names, map(read, further), strict=True))
    start = time.perf_counter()
    result = run(parsed, image, pictures=pictures)
    milliseconds = 1000 * (time.perf_counter() - start)
    return _for_hosts(result.image, result.value, [*notes, *result.notes]) | {"milliseconds": milliseconds}


@method
def result(*, recipe: dict[str, Any], pictures: dict[str, str]) -> dict[str, Any]:
    """An embed's result, for its parent."""
    output = output_of(runnable(recipe), pictures, None)
    return _for_hosts(output.image, output.value, output.notes)


def _for_hosts(image: Array, value: Any, notes: Sequence[str]) -> dict[str, Any]:
    facts = {"shape": image.shape, "dtype": image.dtype.name, "notes": list(map(str, notes))}
    return facts | {"data": image, "value": value_json(value)}
