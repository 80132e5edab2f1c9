"""Writing a picture. Whatever a format cannot hold is said in a note."""

import io
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import PIL.Image

from morpholab.core.images import Array, Polarity, as_picture, finite_range, round_half_up
from morpholab.core.messages import MorpholabError, note, quoted, suggestion
from morpholab.io.files import PathLike, save


class _Format(NamedTuple):
    pillow_name: str
    grey_bits: int
    options: dict[str, Any]


_FORMATS = {
    "png": _Format("PNG", 16, {}),
    "tif": _Format("TIFF", 32, {}),
    "tiff": _Format("TIFF", 32, {}),
    "bmp": _Format("BMP", 8, {}),
    "pnm": _Format("PPM", 16, {}),
    "pbm": _Format("PPM", 16, {}),
    "pgm": _Format("PPM", 16, {}),
    "ppm": _Format("PPM", 16, {}),
    "jpg": _Format("JPEG", 8, {"quality": 95}),
    "jpeg": _Format("JPEG", 8, {"quality": 95}),
}
SUFFIXES = (*_FORMATS, "npy")


def write(path: PathLike, image: Array, *, objects: Polarity = "light") -> None:
    """Save a picture in the format that the path's suffix names.

    `objects` says whether a binary picture's objects are drawn white ("light") or black ("dark").
    """
    save(path, encode(image, Path(path).suffix, objects=objects))


def encode(image: Array, suffix: str = "png", *, objects: Polarity = "light") -> bytes:
    """The bytes of the file that `write` would save."""
    image, suffix, stream = as_picture(image), suffix.lower().lstrip("."), io.BytesIO()
    if objects not in ("light", "dark"):
        raise MorpholabError("“objects” is “light” or “dark”, not {value}.", value=quoted(objects))
    if suffix not in SUFFIXES:
        raise MorpholabError(
            "Cannot write the format {suffix}. {advice}",
            suffix=quoted(suffix),
            advice=suggestion(suffix, SUFFIXES),
        )
    if suffix == "npy":
        np.save(stream, image)
        return stream.getvalue()

    form = _FORMATS[suffix]
    if image.dtype == np.bool_:
        pixels = ~image if objects == "dark" else image
    else:
        pixels = _fitted(image, form.grey_bits if image.ndim == 2 else 8)
    if form.pillow_name == "JPEG":
        if max(image.shape) > 65500:
            raise MorpholabError("JPEG holds at most 65500 pixels a side. Use PNG.")
        note("JPEG changes pixel values. Use PNG to keep them exact.")
    PIL.Image.fromarray(pixels).save(stream, form.pillow_name, **form.options)
    return stream.getvalue()


def _fitted(image: Array, bits: int) -> Array:
    """The picture in a dtype that the format holds, with the same values wherever that is possible."""
    if image.dtype == np.uint8 or (image.dtype == np.uint16 and bits >= 16):
        return image
    low, high = finite_range(image)
    if bits == 32 and (image.dtype.kind == "f" or low < 0 or high > 65535):
        single = image.astype(np.float32)
        if not np.array_equal(single, image, equal_nan=True):
            note("Values were rounded to 32-bit floats. Use .npy to keep them exact.")
        return single

    deepest = 255 if bits == 8 else 65535
    values = image.astype(np.float64)
    if image.dtype == np.uint16 or (image.dtype.kind == "f" and low >= 0 and high <= 1):
        white, top = (65535 if image.dtype == np.uint16 else 1), deepest
        note("Values from 0 to {white} were scaled to whole numbers from 0 to {top}.", white=white, top=top)
        values *= top / white
    else:
        top = 255 if high < 255.5 else deepest
        if not np.array_equal(values, np.clip(np.floor(values), 0, top)):
            note(
                "Values from {low} to {high} were rounded and clipped to whole numbers from 0 to {top}.",
                low=f"{low:g}",
                high=f"{high:g}",
                top=top,
            )
    if np.isnan(values).any():
        note("Undefined pixels were saved as 0.")
    fitted: Array = np.clip(round_half_up(np.nan_to_num(values)), 0, top)
    return fitted.astype(np.uint8 if top == 255 else np.uint16)
