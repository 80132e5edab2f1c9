"""The types that several requests share. `python3 -m tools.protocol` run_steps them into TypeScript.

Arguments and replies are built from str, int, float, bool, None, Literal, list, tuple, dict with str keys,
unions and TypedDicts. A reply may also hold `bytes`, a `Message`, a dataclass, or an array type from below.
A float that is not finite reaches the page as null.
"""

from typing import Annotated, Any, Literal, NotRequired, TypeAlias, TypedDict

import numpy as np

from morpholab.core.images import Array, Polarity
from morpholab.core.messages import Message

AnyJson = Annotated[Any, "any JSON"]
"""Only for a value whose shape depends on the operation or on the user, such as a step's parameter."""

Uint8Array = Annotated[Array, "uint8"]
"""Of dtype uint8 or bool. Every array reaches the page flat, in raster order."""
Float64Array = Annotated[Array, "float64"]
PixelValues: TypeAlias = Annotated[Array, "any dtype"]
"""A picture's values in raster order, in the typed array that matches its dtype."""

Size: TypeAlias = tuple[Annotated[int, "rows"], Annotated[int, "columns"]]
Pixel: TypeAlias = tuple[Annotated[int, "row"], Annotated[int, "column"]]
PictureShape: TypeAlias = (
    Size | tuple[Annotated[int, "rows"], Annotated[int, "columns"], Annotated[int, "channels"]]
)

PictureIds = dict[str, str]
"""For each picture's name in the recipe, the id under which it was opened. The page's engine fills it in."""


class MessageJson(TypedDict):
    """An English template and its values, kept apart so that the page can translate the template."""

    template: str
    values: dict[str, "str | MessageJson"]


class StoredStep(TypedDict):
    """A step in a recipe file, where the id is optional."""

    id: NotRequired[str]
    op: str
    params: NotRequired[dict[str, AnyJson]]
    inputs: NotRequired[list[str]]
    enabled: NotRequired[bool]


class StepJson(TypedDict):
    id: str
    op: str
    params: NotRequired[dict[str, AnyJson]]
    inputs: NotRequired[list[str]]
    enabled: NotRequired[bool]


class StoredRecipe(TypedDict):
    format: Literal[1]
    objects: Polarity
    steps: list[StoredStep]


class RecipeJson(TypedDict):
    """A recipe in the page, where every step has an id."""

    format: Literal[1]
    objects: Polarity
    steps: list[StepJson]


class FileWithNotes(TypedDict):
    file: bytes
    notes: list[Message]


def pixels_of(mask: Array, limit: int | None = None) -> list[Pixel]:
    return [(row, column) for row, column in np.argwhere(mask)[:limit].tolist()]
