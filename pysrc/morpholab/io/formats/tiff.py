"""TIFF and BigTIFF: what a page's samples mean. tifffile reads the tags and writes the files."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import PIL.Image

from morpholab.core.images import Array, finite_range
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError, note, quoted
from morpholab.io.foreign import reject_camera_raw
from morpholab.io.formats.tiff_pages import pages_of
from morpholab.io.formats.tiff_strips import JPEG, samples_of
from morpholab.io.frames import Frames, expect
from morpholab.io.samples import (
    LABELS_COMMENT,
    from_cmyk,
    from_palette,
    note_pixel_shape,
    picture_of,
    upright,
)

_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _PALETTE, _MASK, _CMYK, _YCBCR = range(7)
_CHANNELS = {_WHITE_IS_ZERO: 1, _BLACK_IS_ZERO: 1, _RGB: 3, _PALETTE: 1, _MASK: 1, _CMYK: 4, _YCBCR: 3}
_PREMULTIPLIED, _STRAIGHT = 1, 2


def recognises(data: bytes) -> bool:
    return data.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"))


def frames(data: bytes) -> Frames:
    import tifffile

    with _unlogged():
        # Without these flags tifffile would walk all the pages of some microscopes' files by itself.
        file = tifffile.TiffFile(io.BytesIO(data), is_lsm=False, is_ndpi=False, is_scanimage=False)
        tags = file.pages.first.tags
    # Such a file's first page is a small preview, which must not be mistaken for the photograph.
    if data[8:10] == b"CR" or "DNGVersion" in tags or ("Make" in tags and "SubIFDs" in tags):
        reject_camera_raw()
    with _unlogged():
        count, page_at = pages_of(data, file)

    def decode(frame: int) -> Array:
        with _unlogged():
            page = page_at(frame)
            image = upright(_picture(data, page), page.tags.valueof("Orientation"))
            _note_unused_tags(page)
        return np.ascontiguousarray(image)

    return Frames(count, decode)


def encode(pixels: Array, comment: str | None = None) -> bytes:
    """Uncompressed, so that every program reads it."""
    import tifffile

    stream = io.BytesIO()
    photometric = "rgb" if pixels.ndim == 3 else "minisblack"
    tifffile.imwrite(
        stream,
        pixels,
        photometric=photometric,
        description=comment,
        metadata=None,
        software=False,
        maxworkers=1,
    )
    return stream.getvalue()


@contextmanager
def _unlogged() -> Iterator[None]:
    """tifffile logs each irregularity that it skips. Those lines would appear among the command's notes."""
    logger = logging.getLogger("tifffile")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


def _note_unused_tags(page: Any) -> None:
    """Report the tags that change the meaning of the values but are not applied."""
    with suppress(TypeError, ValueError, ZeroDivisionError):  # a missing or damaged tag says nothing
        (x, per_x), (y, per_y) = (page.tags.valueof(name) for name in ("XResolution", "YResolution"))
        note_pixel_shape(x / per_x, y / per_y, page.tags.valueof("Orientation"))
    if page.description.startswith("ImageJ=") and "\ncf=" in page.description:
        note("The file has an ImageJ calibration. It was not applied, so the values are unchanged.")
    if (missing := str(page.tags.valueof("GDAL_NODATA", "nan")).strip()).lower() != "nan":
        note(
            "The file marks missing pixels with the value {value}. They keep that value.",
            value=quoted(missing),
        )


def _picture(data: bytes, page: Any) -> Array:
    meaning = int(page.photometric)
    is_subsampled = meaning == _YCBCR and page.compression != JPEG and page.subsampling != (1, 1)
    if meaning not in _CHANNELS or is_subsampled:
        raise MorpholabError(
            "This TIFF stores its colours as {model}. Save it again as RGB or grey.",
            model=getattr(page.photometric, "name", meaning),
        )
    samples, channels = samples_of(data, page), _CHANNELS[meaning]
    expect(samples.shape[2] >= channels, "a sample for each channel")
    colour = samples[..., 0] if channels == 1 else samples[..., :channels]
    is_marked = page.description == LABELS_COMMENT and meaning == _BLACK_IS_ZERO
    if is_marked and samples.shape[2] == 1 and np.can_cast(samples.dtype, np.int32):
        return colour.astype(np.int32)
    extra = page.extrasamples[0] if page.extrasamples else _STRAIGHT
    has_alpha = samples.shape[2] > channels and extra in (_PREMULTIPLIED, _STRAIGHT)
    alpha = samples[..., channels] if has_alpha else None
    if samples.shape[2] > channels + has_alpha:
        note("The file has {count} channels. The extra channels were left out.", count=samples.shape[2])

    top = 2**page.bitspersample - 1 if samples.dtype.kind == "u" else None
    if meaning == _WHITE_IS_ZERO and top:
        colour = top - colour
        if top > 1:
            note("The file stores white as 0, so its values were inverted.")
    elif meaning == _WHITE_IS_ZERO:
        note("The file stores white as 0, but its values were kept. Add an invert step if it looks negative.")
    elif meaning == _PALETTE:
        expect(top and top <= 65535 and page.colormap is not None, "a palette")
        palette = page.colormap.reshape(3, -1).T
        palette = palette >> 8 if palette.max() > 255 else palette  # some programs write 8-bit colours
        colour = from_palette(colour, palette.astype(np.uint8))
        alpha, top = alpha if top == 255 else None, None
    elif meaning == _CMYK:
        expect(top in (255, 65535), "8 or 16 bits an ink")
        colour = from_cmyk(colour)
    elif meaning == _YCBCR and page.compression != JPEG:
        expect(top == 255, "8 bits a channel")
        colour = np.asarray(
            PIL.Image.frombytes("YCbCr", colour.shape[1::-1], colour.tobytes()).convert("RGB")
        )
    if colour.dtype.kind == "i" or (top and top > 65535):
        colour, alpha, top = _narrowed(colour), None, None
    return picture_of(colour, alpha, top=top, premultiplied=extra == _PREMULTIPLIED)


def _narrowed(values: Array) -> Array:
    """Signed and wide integers as grey levels. Never int32, which would make them labels."""
    low, high = finite_range(values)
    if low >= 0 and high <= 65535 and values.ndim == 2:
        return values.astype(np.uint16)
    dtype = np.dtype(np.float32 if max(-low, high) <= 2**24 else np.float64)
    check_picture_size(values.shape[0], values.shape[1], values[0, 0].size * dtype.itemsize)
    return values.astype(dtype)
