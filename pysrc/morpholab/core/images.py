"""Pictures are numpy arrays; their dtype and shape decide their kind."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from morpholab.core.messages import Message, MorpholabError, note

Array: TypeAlias = NDArray[Any]
Kind: TypeAlias = Literal["binary", "grey", "colour", "labels"]
Polarity: TypeAlias = Literal["light", "dark"]

KIND_NAMES: dict[Kind, Message] = {
    "binary": Message("binary"),
    "grey": Message("grey"),
    "colour": Message("colour"),
    "labels": Message("label"),
}


class MissingStepError(MorpholabError):
    """An input of the wrong kind, which a step of the operation `remedy` would convert."""

    remedy: str
    remedy_params: Mapping[str, object] = {}


class KindError(MissingStepError):
    def __init__(self, found: Kind, wanted: Kind, parameter: str | None = None) -> None:
        self.remedy = "to_grey" if found == "colour" or wanted == "grey" else "threshold"
        self.remedy_params = {"method": "manual", "level": 1} if found == "labels" else {}
        self.parameter = parameter
        if found == "labels":
            advice = Message("Add a threshold step with level 1 before it.")
        elif (found, wanted) == ("colour", "binary"):
            advice = Message("Add a to_grey step and a threshold step before it.")
        else:
            advice = Message("Add a {operation} step before it.", operation=self.remedy)
        super().__init__(
            "This needs a {wanted} picture, but got a {found} one. {advice}",
            wanted=KIND_NAMES[wanted],
            found=KIND_NAMES[found],
            advice=advice,
        )


def kind_of(image: Array) -> Kind:
    if image.ndim == 3:
        return "colour"
    if image.dtype == np.bool_:
        return "binary"
    return "labels" if image.dtype == np.int32 else "grey"


def is_zero_one(image: Array) -> bool:
    return bool(((image == 0) | (image == 1)).all())


def white_level(dtype: np.dtype[Any]) -> int:
    """White in a file's samples of this type. A picture's white is `full_scale`."""
    if dtype.kind in "bf":
        return 1
    return 65535 if dtype == np.uint16 else 255


def full_scale(image: Array) -> float:
    """The value that is white: 1 for binary, 255 for `uint8` and 65535 for `uint16`.

    Other dtypes do not fix a bit depth. They take the first of 1 (floats only), 255 and 65535 that is at
    least half the lightest pixel, or else that pixel. A signed type may be too narrow to hold its white.
    """
    if image.dtype in (np.bool_, np.uint8, np.uint16):
        return white_level(image.dtype)
    is_float = image.dtype.kind == "f"
    high = finite_range(image)[1] if is_float else int(image.max())
    # Noise and sharpening overshoot white a little, which must not be mistaken for a higher bit depth.
    return next(
        (white for white in ((1, 255, 65535) if is_float else (255, 65535)) if high <= 2 * white), high
    )


def dtype_for(dtype: np.dtype[Any], lowest: float, highest: float) -> np.dtype[Any]:
    """`dtype` if it holds this range, and else a type that does."""
    if dtype.kind == "f":
        return dtype if max(-lowest, highest) <= float(np.finfo(dtype).max) else np.dtype(np.float64)
    for wider in (dtype, np.dtype(np.uint8), np.dtype(np.uint16)):
        if extremes(wider)[0] <= lowest and highest <= extremes(wider)[1]:
            return wider
    return np.dtype(np.float64)


@cache
def extremes(dtype: np.dtype[Any]) -> tuple[float, float]:
    """The lowest and the highest value that `dtype` holds."""
    if dtype.kind == "f":
        return -np.inf, np.inf
    return (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)


def finite_range(image: Array) -> tuple[float, float]:
    """The least and greatest value, undefined and infinite ones aside; (0, 0) if there is no other."""
    low, high = float(image.min()), float(image.max())
    if np.isfinite(low) and np.isfinite(high):
        return low, high
    finite = image[np.isfinite(image)]
    return finite_range(finite) if finite.size else (0, 0)


def round_half_up(values: Array) -> Array:
    """Round a half upwards, as textbooks do. numpy rounds a half to the even neighbour."""
    rounded: Array = np.floor(values + 0.5)
    return rounded


def check_same_size(image: Array, other: Array) -> None:
    if image.shape[:2] != other.shape[:2]:
        raise MorpholabError(
            "The pictures differ in size: {first} and {second}. Use two of the same size.",
            first="{} × {}".format(*image.shape),
            second="{} × {}".format(*other.shape),
        )


def check_alike(image: Array, other: Array, names: tuple[str, str] = ("image", "other")) -> None:
    """Require equal size and kind. The error asks to convert colour to grey, or grey to binary."""
    check_same_size(image, other)
    order = {"binary": 0, "labels": 1, "grey": 1, "colour": 2}
    first, second = kind_of(image), kind_of(other)
    if order[first] > order[second]:
        raise KindError(first, second, parameter=names[0])
    if order[first] < order[second]:
        raise KindError(second, first, parameter=names[1])
    if image.dtype != other.dtype and full_scale(image) != full_scale(other):
        note(
            "The pictures differ in bit depth ({first} and {second}). Their values are used without scaling.",
            first=image.dtype.name,
            second=other.dtype.name,
        )
