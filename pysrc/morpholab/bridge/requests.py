"""What all requests share: their registry, the opened pictures and the cached results."""

import importlib.util
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TypeVar

from morpholab.bridge.types import (
    PictureIds,
)
from morpholab.core.messages import MorpholabError, quoted
from morpholab.recipes import model
from morpholab.recipes.cache import Cache
from morpholab.recipes.run import Output, StepResult, run_steps, run_to_end

F = TypeVar("F", bound=Callable[..., object])

REQUESTS: dict[str, Callable[..., object]] = {}
picture_cache = Cache[Output](capacity=600_000_000)  # room for two pictures at the limit
result_cache = Cache[Output](capacity=256_000_000)
SPARE_BYTES = 32_000_000
"""How much of earlier results each cache keeps, for undo and for a slider that is moved back."""

_ON_DEMAND = ("scipy", "skimage", "lark")
"""In the order of loading: scikit-image imports SciPy."""


def request(function: F) -> F:
    """Let the page call this function by name. Files are positional `bytes`; the rest is keyword-only."""
    REQUESTS[function.__name__] = function
    return function


class MissingPictureError(Exception):
    """The page must open this picture again: the worker is new, or has forgotten it."""

    def __init__(self, id: str) -> None:
        self.id = id


class MissingLibraryError(Exception):
    """The page must download and install this library, and ask again."""

    def __init__(self, name: str) -> None:
        self.name = name


def cached_pictures(pictures: PictureIds) -> dict[str, Output]:
    found = {}
    for name, id in pictures.items():
        if (picture := picture_cache.get(id)) is None:
            raise MissingPictureError(id)
        found[name] = picture
    return found


@contextmanager
def trimming_caches() -> Iterator[None]:
    """Afterwards, drop most cache entries that were not used, because WebAssembly's memory never shrinks."""
    with picture_cache.keeping_only_used(SPARE_BYTES), result_cache.keeping_only_used(SPARE_BYTES):
        yield


def require(libraries: Collection[str]) -> None:
    """Have the page install the first of these libraries that is missing."""
    for name in _ON_DEMAND:
        if name in libraries and name not in sys.modules:
            importlib.invalidate_caches()
            if importlib.util.find_spec(name) is None:
                raise MissingLibraryError(name)


def step_result_of(recipe: model.Recipe, pictures: PictureIds, step: str) -> StepResult:
    """The step with that id, and its inputs and output."""
    for result in run_steps(recipe, cached_pictures(pictures), result_cache):
        if result.step.id == step:
            return result
    raise MorpholabError("There is no step {id}. Choose one from the recipe.", id=quoted(step))


def output_of(recipe: model.Recipe, pictures: PictureIds, step: str | None) -> Output:
    """The output of one step; for None, of the whole recipe."""
    if step is not None:
        return step_result_of(recipe, pictures, step).output
    return run_to_end(recipe, cached_pictures(pictures), result_cache)[0]
