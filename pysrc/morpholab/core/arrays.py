"""Checking a caller's arrays, and converting the array-like objects of other libraries."""

from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.labels import is_one_piece_each
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError, note


def as_picture(value: object) -> Array:
    """`value` as a plain array in row-major order and native byte order, copied only if it has to be."""
    if isinstance(value, str | bytes) or hasattr(value, "__fspath__"):
        raise MorpholabError(
            "Expected an array of pixels, but got a file name or text. Open the file with "
            "morpholab.read first."
        )
    try:
        image, hidden = _values_and_mask(value)
    except ValueError:
        raise MorpholabError("The rows of the picture have different lengths. Make them equal.") from None
    if image.dtype.kind not in "buif":
        raise MorpholabError(
            "A picture must contain numbers or booleans, not {dtype}.", dtype=image.dtype.name
        )
    is_colour = image.ndim == 3 and image.shape[2] == 3 and image.dtype != np.bool_
    if not (image.ndim == 2 or is_colour) or image.size == 0:
        raise MorpholabError(
            "Expected a 2-D or RGB array, but got shape {shape}. Use the shape (rows, columns), or "
            "(rows, columns, 3) with numbers for colour, and at least one pixel.",
            shape=image.shape,
        )
    # Only pixels are counted: the limit in bytes is for files, and a step may widen 8 bits to 64.
    check_picture_size(image.shape[0], image.shape[1], 1)
    image = np.require(image, image.dtype.newbyteorder("="), ["C_CONTIGUOUS", "ALIGNED"])
    if image.dtype == np.bool_ and image.view(np.uint8).flat[image.argmax()] > 1:
        image = image.view(np.uint8) > 0  # Pillow stores true as 255, and the kernels read bytes
    return image if hidden is None else _with_masked_removed(image, hidden)


def as_numbers(value: object) -> Array:
    """A new float array of an element's cells, a mask's weights or points. A masked entry becomes NaN."""
    values, hidden = _values_and_mask(value)
    if values.dtype.kind == "c":
        raise TypeError("complex numbers")
    numbers = np.array(values, dtype=np.float64, order="C")
    if hidden is not None:
        numbers[hidden] = np.nan
    return numbers


def _values_and_mask(value: Any) -> tuple[Array, Array | None]:
    """`np.asarray` alone would drop a mask, a palette or a colour space. An empty mask is None."""
    if hasattr(value, "getpalette"):
        return _from_pillow(value), None
    if hasattr(value, "toarray"):  # a sparse matrix
        check_picture_size(value.shape[0], value.shape[-1], 1)
        return np.asarray(value.toarray()), None
    # Not by isinstance, which would import numpy.ma for everyone.
    if any(hasattr(part, "filled") for part in (value if isinstance(value, list | tuple) else [value])):
        masked = np.ma.asarray(value)
        return np.asarray(masked.data), np.ma.getmaskarray(masked) if np.ma.is_masked(masked) else None
    return np.asarray(value), None


def _with_masked_removed(image: Array, hidden: Array) -> Array:
    if image.ndim == 2 and image.dtype in (np.bool_, np.int32):
        note("Masked pixels are treated as background.")
        return np.asarray(image * ~hidden)
    note("Masked pixels are treated as undefined (NaN).")
    return np.where(hidden, np.nan, image)


def _from_pillow(picture: Any) -> Array:
    """The displayed colours, not the stored numbers."""
    mode = picture.mode
    check_picture_size(picture.height, picture.width, 1)
    if mode == "I":  # 32 bits, which Pillow also uses for grey levels
        image = np.asarray(picture)
        return image if is_one_piece_each(image) else image.astype(np.int64)
    if mode in ("1", "L", "F", "RGB") or mode.startswith("I;"):
        return np.asarray(picture)
    has_alpha = mode.endswith(("A", "a")) or "transparency" in picture.info or mode == "P"
    try:
        image = np.asarray(picture.convert("RGBA" if has_alpha else "RGB"))
    except ValueError:
        image = np.empty(0)
    if image.size == 0 or (image[..., 3:] < 255).any():
        raise MorpholabError(
            "This Pillow picture of mode {mode} has transparent pixels or an unusual colour space. "
            "Open its file with morpholab.read, or convert it to RGB.",
            mode=mode,
        )
    note("The Pillow picture of mode {mode} was read as colours, not as its stored numbers.", mode=mode)
    if mode not in ("P", "PA", "LA") or (image[..., 1:3] != image[..., :1]).any():
        return image[..., :3]
    grey = image[..., 0]
    is_one_bit = mode == "P" and picture.getextrema()[1] <= 1 and np.isin(grey, (0, 255)).all()
    return grey > 0 if is_one_bit else grey
