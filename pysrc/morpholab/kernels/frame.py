"""What a filter does where its window leaves the picture."""

from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size

Extension: TypeAlias = Literal["replicate", "zero", "reflect", "mirror", "wrap", "undefined"]
FrameRule: TypeAlias = Literal[Extension, "copy"]
Anchor: TypeAlias = Literal["centre", "top-left", "bottom-right", "after-centre"]

PAD_MODES: dict[str, Any] = {
    "replicate": "edge",
    "zero": "constant",
    "reflect": "symmetric",
    "mirror": "reflect",
    "wrap": "wrap",
}


class Reach(NamedTuple):
    """How far a window extends from the pixel that receives its result."""

    above: int
    below: int
    left: int
    right: int

    @classmethod
    def of(cls, shape: tuple[int, ...], anchor: Anchor = "centre") -> Self:
        """If a side of the mask has an even length, its centre is the cell just before the middle."""
        rows, columns = shape[0] - 1, shape[1] - 1
        places = {"centre": (rows // 2, columns // 2), "top-left": (0, 0), "bottom-right": (rows, columns)}
        places["after-centre"] = shape[0] // 2, shape[1] // 2
        above, left = places[anchor]
        return cls(above, rows - above, left, columns - left)


def extended(image: Array, reach: Reach, border: FrameRule) -> Array:
    """The picture with a margin that holds every window."""
    above, below, left, right = reach
    check_padded_size(image.shape[0] + above + below, image.shape[1] + left + right)
    margins = [(above, below), (left, right), (0, 0)][: image.ndim]
    padded: Array = np.pad(image, margins, PAD_MODES.get(border, "edge"))
    return padded


def apply_frame_rule(result: Array, image: Array, reach: Reach, border: FrameRule) -> Array:
    """Apply "undefined" or "copy" where the window does not fit. `result` may be changed in place."""
    if border not in ("undefined", "copy"):
        return result
    if border == "undefined" and result.dtype.kind != "f":
        result = result.astype(np.float64)
    bottom, right = max(image.shape[0] - reach.below, 0), max(image.shape[1] - reach.right, 0)
    for side in (np.s_[: reach.above, :], np.s_[bottom:, :], np.s_[:, : reach.left], np.s_[:, right:]):
        result[side] = np.nan if border == "undefined" else image[side]
    return result
