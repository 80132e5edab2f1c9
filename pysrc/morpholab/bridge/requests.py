"""What every request draws on: the table of methods, the opened pictures and the cached results."""

import importlib.util
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TypeVar

from morpholab.core.messages import MorpholabError, quoted
from morpholab.core.registry import find_operation
from morpholab.recipes import model
from morpholab.recipes.cache import Cache
from morpholab.recipes.run import Output, StepResult, run_steps, run_to_end

F = TypeVar("F", bound=Callable[..., object])

METHODS: dict[str, Callable[..., object]] = {}
picture_cache = Cache[Output](capacity=600_000_000)  # room for two pictures at the limit
result_cache = Cache[Output](capacity=256_000_000)
SPARE_BYTES = 32_000_000
"""What each cache keeps beside the work in hand, for undo and for a slider that is moved back."""

# In the order of loading: scikit-image imports SciPy.
_FIRST_IMPORTS = {
    "scipy": ("scipy.ndimage",),
    "skimage": ("skimage.exposure._adapthist", "skimage.restoration._denoise"),
}


def method(function: F) -> F:
    """Let the page ask for this function by name. Files come by position, all else by keyword."""
    METHODS[function.__name__] = function
    return function


class MissingPictureError(Exception):
    """The page must open this picture again: the worker is new, or has forgotten it."""

    def __init__(self, id: str) -> None:
        self.id = id


class MissingLibraryError(Exception):
    """The page must download and install this library, and ask again."""

    def __init__(self, name: str) -> None:
        self.name = name


def opened(pictures: dict[str, str]) -> dict[str, Output]:
    found = {}
    for name, id in pictures.items():
        if (picture := picture_cache.get(id)) is None:
            raise MissingPictureError(id)
        found[name] = picture
    return found


@contextmanager
def replacing_earlier_work() -> Iterator[None]:
    """Afterwards, let go of most of what was not used, since WebAssembly's memory never shrinks."""
    with picture_cache.keeping_only_used(SPARE_BYTES), result_cache.keeping_only_used(SPARE_BYTES):
        yield


def require(libraries: Collection[str]) -> None:
    for name, modules in _FIRST_IMPORTS.items():
        if name in libraries and name not in sys.modules:
            importlib.invalidate_caches()
            if importlib.util.find_spec(name) is None:
                raise MissingLibraryError(name)
            for module in modules:  # here, so that no step's time includes them
                importlib.import_module(module)


def runnable(source: model.RecipeLike) -> model.Recipe:
    """The recipe, once the libraries that it needs are there."""
    recipe = model.parse(source)
    require({name for step in recipe.steps if step.enabled for name in find_operation(step.op).needs})
    return recipe


def step_result_of(recipe: model.Recipe, pictures: dict[str, str], step: str) -> StepResult:
    """The step of that id, with what it read and what it made."""
    for step_result in run_steps(recipe, opened(pictures), result_cache):
        if step_result.step.id == step:
            return step_result
    raise MorpholabError("There is no step {id}. Choose one from the recipe.", id=quoted(step))


def output_of(recipe: model.Recipe, pictures: dict[str, str], step: str | None) -> Output:
    """What one step made; for None, the recipe's result."""
    if step is not None:
        return step_result_of(recipe, pictures, step).output
    return run_to_end(recipe, opened(pictures), result_cache)[0]
