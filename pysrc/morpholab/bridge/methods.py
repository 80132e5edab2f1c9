"""What the page can ask for."""

import importlib.util
import platform
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from morpholab.bridge import votes
from morpholab.bridge.layers import Wanted, summarise
from morpholab.bridge.scene import Scene
from morpholab.core.accumulator import Detections
from morpholab.core.images import MissingStepError
from morpholab.core.messages import collect_notes
from morpholab.core.registry import find_operation
from morpholab.core.table import value_json
from morpholab.io import measurements
from morpholab.io.decode import read
from morpholab.io.encode import encode
from morpholab.io.polarity import has_dark_objects
from morpholab.kernels import vector
from morpholab.recipes import model
from morpholab.recipes.adapt import adapted
from morpholab.recipes.cache import Cache
from morpholab.recipes.run import Output, run, turns

# In the order of loading: scikit-image imports SciPy.
_FIRST_IMPORTS = {
    "scipy": ("scipy.ndimage",),
    "skimage": ("skimage.exposure._adapthist", "skimage.restoration._denoise"),
}
_pictures = Cache[Output](capacity=600_000_000)  # room for two pictures at the limit
_results = Cache[Output](capacity=256_000_000)


class MissingPictureError(Exception):
    """The page must open this picture again: the worker is new, or has forgotten it."""

    def __init__(self, id: str) -> None:
        self.id = id


def _opened(pictures: dict[str, str]) -> dict[str, Output]:
    found = {}
    for name, id in pictures.items():
        if (picture := _pictures.get(id)) is None:
            raise MissingPictureError(id)
        found[name] = picture
    return found


class MissingLibraryError(Exception):
    """The page must download and install this library, and ask again."""

    def __init__(self, name: str) -> None:
        self.name = name


def _runnable(source: model.RecipeLike) -> model.Recipe:
    recipe = model.parse(source)
    needed = {name for step in recipe.steps if step.enabled for name in find_operation(step.op).needs}
    for name, modules in _FIRST_IMPORTS.items():
        if name in needed and name not in sys.modules:
            importlib.invalidate_caches()
            if importlib.util.find_spec(name) is None:
                raise MissingLibraryError(name)
            for module in modules:  # here, so that no step's time includes them
                importlib.import_module(module)
    return recipe


def about() -> dict[str, str]:
    return {"python": platform.python_version(), "numpy": np.__version__, "kernels": vector.backend()}


def open_picture(file: bytes, *, id: str) -> dict[str, Any]:
    with collect_notes() as notes:
        image = read(file)
    picture = Output(image, id, notes=tuple(notes))
    _pictures.put(id, picture, image.nbytes)
    return {"summary": summarise(picture, "light"), "darkObjects": has_dark_objects(image), "notes": notes}


def read_recipe(file: bytes) -> dict[str, Any]:
    recipe = model.parse(file)
    model.check(recipe)
    return recipe.to_json()


def view(*, recipe: dict[str, Any], pictures: dict[str, str], adapt: bool, **wanted: Any) -> dict[str, Any]:
    """Run the recipe as far as it goes, and draw the chosen step. `adapt` adds missing conversions."""
    opened = _opened(pictures)

    def attempt(recipe: model.Recipe) -> Scene:
        scene = Scene(recipe, opened, Wanted(**wanted), _results)
        if adapt and isinstance(scene.error, MissingStepError):
            raise scene.error
        return scene

    final, scene, notes = adapted(_runnable(recipe), attempt)
    return scene.to_json() | {"adapted": {"recipe": final.to_json(), "notes": notes} if notes else None}


def _output_of(parsed: model.Recipe, pictures: dict[str, str], step: str | None) -> Output:
    opened = _opened(pictures)
    output = opened[model.INPUT]
    for turn in turns(parsed, opened, _results):
        if turn.step.enabled or turn.step.id == step:
            output = turn.output
        if turn.step.id == step is not None:
            break
    return output


def probe(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, **place: Any
) -> dict[str, Any] | None:
    """What a cell of a Hough step's accumulator stands for, or where a pixel votes."""
    found = _output_of(_runnable(recipe), pictures, step).value
    return votes.probe(found.accumulator, **place) if isinstance(found, Detections) else None


def export(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str | None, suffix: str
) -> dict[str, Any]:
    """The file for one step's picture (None: the recipe's last), with notes on whatever it cannot hold."""
    parsed = _runnable(recipe)
    output = _output_of(parsed, pictures, step)
    with collect_notes() as notes:
        if suffix in measurements.SUFFIXES:
            data = measurements.encode_value(output.value, suffix, output.image.shape)
        else:
            data = encode(output.image, suffix, objects=parsed.objects)
    return {"file": np.frombuffer(data, dtype=np.uint8), "notes": notes}


def run_fresh(recipe: bytes, file: bytes, *further: bytes, names: list[str]) -> dict[str, Any]:
    """`window.morpholab.run`: the library's own `run`, timed, with no cache."""
    parsed = _runnable(recipe)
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


METHODS: dict[str, Callable[..., object]] = {
    method.__name__: method for method in (about, open_picture, read_recipe, view, probe, export, run_fresh)
}
