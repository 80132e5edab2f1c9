"""Requests that read or write files."""

import time
from typing import Any

import numpy as np

from morpholab.bridge.layers import summarise
from morpholab.bridge.requests import method, output_of, picture_cache, runnable
from morpholab.core.messages import collect_notes
from morpholab.core.table import value_json
from morpholab.io import measurements
from morpholab.io.decode import read
from morpholab.io.encode import encode
from morpholab.io.polarity import has_dark_objects
from morpholab.recipes import model
from morpholab.recipes.run import Output, run


@method
def open_picture(file: bytes, *, id: str, frame: int = 0) -> dict[str, Any]:
    with collect_notes() as notes:
        image = read(file, frame)
    picture = Output(image, id, notes=tuple(notes))
    picture_cache.put(id, picture, image.nbytes)
    return {"summary": summarise(picture, "light"), "darkObjects": has_dark_objects(image), "notes": notes}


@method
def read_recipe(file: bytes) -> dict[str, Any]:
    recipe = model.parse(file)
    model.check(recipe)
    return recipe.to_json()


@method
def export(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str | None, suffix: str
) -> dict[str, Any]:
    """The file for one step's picture (None: the recipe's last), with notes on whatever it cannot hold."""
    parsed = runnable(recipe)
    output = output_of(parsed, pictures, step)
    with collect_notes() as notes:
        if suffix in measurements.SUFFIXES:
            data = measurements.encode_value(output.value, suffix, output.image.shape)
        else:
            data = encode(output.image, suffix, objects=parsed.objects)
    return {"file": np.frombuffer(data, dtype=np.uint8), "notes": notes}


@method
def run_fresh(recipe: bytes, file: bytes, *further: bytes, names: list[str]) -> dict[str, Any]:
    """`window.morpholab.run`: the library's own `run`, timed, with no cache."""
    parsed = runnable(recipe)
    with collect_notes() as notes:
        image, pictures = read(file), dict(zip(names, map(read, further), strict=True))
    start = time.perf_counter()
    result = run(parsed, image, pictures=pictures)
    milliseconds = 1000 * (time.perf_counter() - start)
    return {
        "shape": result.image.shape,
        "dtype": result.image.dtype.name,
        "data": result.image,
        "value": value_json(result.value),
        "notes": [str(note) for note in (*notes, *result.notes)],
        "milliseconds": milliseconds,
    }
