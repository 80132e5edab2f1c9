"""Writing a picture, without dithering. A note reports anything that the format cannot store."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import PIL.Image
import PIL.PngImagePlugin

from morpholab.core.arrays import as_picture
from morpholab.core.images import Array, Polarity, finite_range, full_scale, kind_of, round_half_up
from morpholab.core.messages import MorpholabError, note, quoted, suggestion
from morpholab.core.strips import by_strips, strips
from morpholab.io.files import PathLike, save
from morpholab.io.formats import gem, npy, pcx, pnm, tiff
from morpholab.io.samples import LABELS_COMMENT, effective_white
from morpholab.io.text import csv_bytes


def _encode_with_pillow(form: str, pixels: Array | PIL.Image.Image, **options: Any) -> bytes:
    stream = io.BytesIO()
    picture = pixels if isinstance(pixels, PIL.Image.Image) else PIL.Image.fromarray(pixels)
    picture.save(stream, form, **options)
    return stream.getvalue()


def _png(pixels: Array, comment: str = "") -> bytes:
    texts = PIL.PngImagePlugin.PngInfo()
    if comment:
        texts.add_text("Comment", comment)
    return _encode_with_pillow("PNG", pixels, pnginfo=texts)


def _jpeg(pixels: Array) -> bytes:
    note("JPEG changes pixel values. Use PNG to keep them exact.")
    return _encode_with_pillow("JPEG", pixels, quality=95, subsampling=0)


def _gif(pixels: Array, comment: str = "") -> bytes:
    if pixels.dtype == np.bool_:
        picture = PIL.Image.fromarray(pixels.astype(np.uint8))
        picture.putpalette([0, 0, 0, 255, 255, 255])
    elif (picture := PIL.Image.fromarray(pixels)).mode == "RGB":
        if picture.getcolors(256) is None:
            note("GIF stores at most 256 colours, so the colours were reduced. Use PNG to keep them all.")
            picture = picture.quantize(256, dither=PIL.Image.Dither.NONE)
        else:
            codes = pixels @ np.array([1 << 16, 1 << 8, 1], np.uint32)
            colours = np.unique(codes)
            picture = PIL.Image.fromarray(colours.searchsorted(codes).astype(np.uint8))
            picture.putpalette(b"".join(int(colour).to_bytes(3) for colour in colours))
    return _encode_with_pillow("GIF", picture, optimize=False, interlace=False, comment=comment)


def _ppm(pixels: Array) -> bytes:
    return pnm.encode(pixels if pixels.ndim == 3 else np.dstack([pixels] * 3))


class _Format(NamedTuple):
    encode: Callable[..., bytes]
    grey_bits: int
    has_binary: bool = True
    has_colour: bool = True
    longest_side: int | None = None
    has_comment: bool = False
    """Whether `encode` takes a comment, which is how a file says that it holds labels."""


_TIFF = _Format(tiff.encode, 32, has_comment=True)
_JPEG = _Format(_jpeg, 8, has_binary=False, longest_side=65500)
_FORMATS = {
    "png": _Format(_png, 16, has_comment=True),
    "tif": _TIFF,
    "tiff": _TIFF,
    "bmp": _Format(partial(_encode_with_pillow, "BMP"), 8),
    "gif": _Format(_gif, 8, longest_side=65535, has_comment=True),
    "pcx": _Format(pcx.encode, 8, longest_side=65534),
    "jpg": _JPEG,
    "jpeg": _JPEG,
    # In a lossless WebP, quality is only the effort spent on making it small.
    "webp": _Format(
        partial(_encode_with_pillow, "WEBP", lossless=True, quality=25, method=1),
        8,
        has_binary=False,
        longest_side=16383,
    ),
    "pnm": _Format(pnm.encode, 16, has_comment=True),
    "pbm": _Format(pnm.encode, 1, has_colour=False),
    "pgm": _Format(pnm.encode, 16, has_binary=False, has_colour=False, has_comment=True),
    "ppm": _Format(_ppm, 16, has_binary=False),
    "img": _Format(gem.encode, 1, has_colour=False, longest_side=65535),
}
_NUMERIC_FORMATS = {"npy": npy.encode, "csv": csv_bytes}
"""These store values, not colours, so an object pixel is 1 whether it is drawn light or dark."""
SUFFIXES = (*_FORMATS, *_NUMERIC_FORMATS)


def write(path: PathLike, image: Array, *, objects: Polarity = "light") -> None:
    """Save a picture to a file.

    If the format cannot store the values exactly, they are converted. `collect_notes` shows what changed.

    Parameters
    ----------
    path : str or path
        The file to write. Its suffix chooses the format: png, tif, tiff, bmp, gif, pcx, jpg, jpeg, webp,
        pnm, pbm, pgm, ppm, img, csv or npy. Only npy stores every picture exactly.
    image : ndarray
        The picture.
    objects : {"light", "dark"}, default "light"
        Whether the objects of a binary picture are saved white or black. In npy and csv they are always 1.

    Raises
    ------
    MorpholabError
        If the suffix is unknown, the format cannot store such a picture, or the file cannot be written.

    See Also
    --------
    read

    Examples
    --------
    >>> import morpholab as ml
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ml.write(f"{folder}/mask.png", ml.grid("0110"))
    ...     print(ml.grid_text(ml.read(f"{folder}/mask.png")))
    0110
    """
    save(path, encode(image, Path(path).suffix, objects=objects))


def encode(image: Array, suffix: str = "png", *, objects: Polarity = "light") -> bytes:
    """The bytes of the file that `write` would save."""
    image, suffix = as_picture(image), suffix.lower().lstrip(".")
    if objects not in ("light", "dark"):
        raise MorpholabError("“objects” must be “light” or “dark”, not {value}.", value=quoted(objects))
    if suffix not in SUFFIXES:
        raise MorpholabError(
            "Cannot write the format {suffix}. {advice}",
            suffix=quoted(suffix),
            advice=suggestion(suffix, SUFFIXES),
        )
    if kind_of(image) == "labels" and suffix != "npy":
        if (form := _FORMATS.get(suffix)) and (data := _encode_labels(image, form)):
            return data
        note("This format cannot store these labels, so the file will open as a grey picture. Use TIFF.")
    if suffix in _NUMERIC_FORMATS:
        return _NUMERIC_FORMATS[suffix](image)

    form = _FORMATS[suffix]
    if form.longest_side and max(image.shape[:2]) > form.longest_side:
        raise MorpholabError(
            "A .{suffix} file can be at most {limit} pixels wide and high. Use PNG.",
            suffix=suffix,
            limit=form.longest_side,
        )
    if image.dtype == np.bool_:
        pixels = ~image if objects == "dark" else image
        return form.encode(pixels if form.has_binary else pixels * np.uint8(255))
    if image.ndim == 3 and not form.has_colour:
        note("This format cannot store colour, so only the brightness was saved.")
        image = np.asarray(PIL.Image.fromarray(_fit_to_depth(image, 8)).convert("L"))
    if form.grey_bits == 1:
        return form.encode(_binarise(image))
    return form.encode(_fit_to_depth(image, form.grey_bits if image.ndim == 2 else 8))


def _encode_labels(labels: Array, form: _Format) -> bytes | None:
    """A file that reads back as exactly these labels, or None if the format cannot store them."""
    low, high = finite_range(labels)
    dtype = np.dtype(np.int32 if low < 0 or high > 65535 else np.uint16 if high > 255 else np.uint8)
    if not form.has_comment or 8 * dtype.itemsize > form.grey_bits:
        return None
    if form.longest_side and max(labels.shape) > form.longest_side:
        return None
    return form.encode(labels.astype(dtype, copy=False), LABELS_COMMENT)


def _binarise(image: Array) -> Array:
    """White from the middle of the picture's range upwards; a blank picture is white unless it is 0."""
    low, high = finite_range(image)
    level = low / 2 + high / 2 if low < high or low > 0 else 1
    note(
        "This format stores only black and white. Values of {level} or more became white. Add a "
        "threshold step to choose the level.",
        level=f"{level:g}",
    )
    return np.asarray(image >= level)


def _has_unit_range(image: Array, low: float, high: float) -> bool:
    """Whether it is a float picture with white at 1. Noise may exceed 0 to 1; whole numbers may not."""
    if image.dtype.kind != "f" or full_scale(image) != 1:
        return False
    return (low >= 0 and high <= 1) or (
        low > -1 and any((np.floor(image[rows]) < image[rows]).any() for rows in strips(*image.shape[:2]))
    )


def _fit_to_depth(image: Array, bits: int) -> Array:
    """The picture in a dtype that the format holds, with the same values wherever that is possible."""
    if image.dtype == np.uint8 or (image.dtype == np.uint16 and bits >= 16):
        return image
    low, high = finite_range(image)
    if image.dtype == np.uint16 and high <= 255:
        return image.astype(np.uint8)
    if bits == 32 and (image.dtype.kind == "f" or low < 0 or high > 65535):
        with np.errstate(over="ignore"):
            single = image.astype(np.float32)
        if not np.array_equal(single, image, equal_nan=True):
            note("Values were rounded to 32-bit floats. Use .npy to keep them exact.")
        return single

    deepest = 255 if bits == 8 else 65535
    gain = 1.0
    if image.dtype == np.uint16 or _has_unit_range(image, low, high):
        white, top = (effective_white(image) if image.dtype == np.uint16 else 1), deepest
        note("Values from 0 to {white} were scaled to whole numbers from 0 to {top}.", white=white, top=top)
        gain = top / white
        if low < 0 or high > white:
            note("Values below 0 or above 1 were clipped.")
    else:
        top = 255 if high < 255.5 else deepest
        parts = (image[rows].astype(np.float64) for rows in strips(*image.shape[:2]))
        if not all(np.array_equal(part, np.clip(np.floor(part), 0, top), equal_nan=True) for part in parts):
            note(
                "Values from {low} to {high} were rounded and clipped to whole numbers from 0 to {top}.",
                low=f"{low:g}",
                high=f"{high:g}",
                top=top,
            )
    if np.isnan(image).any():
        note("Undefined pixels were saved as 0.")
    if np.isinf(image).any():
        note("Infinite values were saved as 0 or {top}.", top=top)

    def fitted(part: Array) -> Array:
        values: Array = np.clip(round_half_up(np.nan_to_num(part.astype(np.float64) * gain)), 0, top)
        return values.astype(np.uint8 if top == 255 else np.uint16)

    return by_strips(fitted, image)
