"""Reading a picture as a viewer shows it."""

import io
import math
import warnings
from numbers import Integral

import numpy as np
import PIL.Image
import PIL.ImageOps

from morpholab.core.images import Array, as_picture
from morpholab.core.limits import MAX_PICTURE_BYTES, MAX_PIXELS, check_picture_size
from morpholab.core.messages import MorpholabError, note, quoted
from morpholab.io.files import PathLike, load

MAX_FILE_BYTES = 2 * MAX_PICTURE_BYTES
"""A file may be larger than its pixels: it can hold further frames, or spell its numbers out."""

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "PPM", "TIFF", "WEBP", "PCX")
_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")
_BYTES_PER_PIXEL = {"1": 1, "L": 1, "P": 1, "LA": 2, "I;16": 2, "I;16B": 2, "I;16L": 2, "RGB": 3}


def read(source: PathLike | bytes, frame: int = 0) -> Array:
    """Read a picture from a path or from a file's bytes, by its content and not its name.

    1-bit pictures come as binary (True is white), grey ones at their own depth, the rest as 8-bit colour.
    """
    data = (
        bytes(source) if isinstance(source, bytes | bytearray | memoryview) else load(source, MAX_FILE_BYTES)
    )
    if not isinstance(frame, Integral) or frame < 0:
        raise MorpholabError("Frames are counted 0, 1, 2 and so on; {frame} is none.", frame=quoted(frame))
    if not data:
        raise MorpholabError("The file is empty. Save or download it again.")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read_npy(data, frame) if data.startswith(b"\x93NUMPY") else _read_with_pillow(data, frame)
    except (MorpholabError, MemoryError):
        raise
    except PIL.Image.DecompressionBombError:
        raise MorpholabError(
            "The picture is past the limit of {limit} megapixels. Crop or shrink it first.",
            limit=MAX_PIXELS // 10**6,
        ) from None
    except Exception as error:  # a decoder fails on damaged data in any way it likes
        if isinstance(error, PIL.UnidentifiedImageError) and not data.startswith(_SIGNATURES):
            raise MorpholabError(
                "This file is not a picture that Morpholab can read. Use PNG, JPEG, GIF, BMP, TIFF, WebP, "
                "PCX, PNM or NumPy .npy."
            ) from None
        raise MorpholabError(
            "The picture is truncated or damaged, or is stored in a way that cannot be decoded here. "
            "Get a fresh copy, or save it again as PNG."
        ) from error


def _read_npy(data: bytes, frame: int) -> Array:
    _check_frame(frame, 1)
    stream, formats = io.BytesIO(data), np.lib.format
    first_version = formats.read_magic(stream) == (1, 0)
    shape, _, dtype = (formats.read_array_header_1_0 if first_version else formats.read_array_header_2_0)(
        stream
    )
    rows, columns, *channels = *shape, 1, 1
    check_picture_size(rows, columns, math.prod(channels) * dtype.itemsize)
    if dtype.hasobject:
        raise MorpholabError("This .npy file holds Python objects. Save an array of numbers instead.")
    image = as_picture(np.load(io.BytesIO(data), allow_pickle=False))
    return np.ascontiguousarray(image, dtype=np.float32 if image.dtype == np.float16 else None)


def _read_with_pillow(data: bytes, frame: int) -> Array:
    with PIL.Image.open(io.BytesIO(data), formats=_FORMATS) as picture:
        _check_header(picture)
        frames = getattr(picture, "n_frames", 1)
        _check_frame(frame, frames)
        if frames > 1:
            note("The file has {count} frames; this is frame {frame}.", count=frames, frame=frame)
            picture.seek(frame)
            _check_header(picture)
        picture.load()
        PIL.ImageOps.exif_transpose(picture, in_place=True)
        return _pixels(picture)


def _check_header(picture: PIL.Image.Image) -> None:
    check_picture_size(picture.height, picture.width, _BYTES_PER_PIXEL.get(picture.mode, 4))


def _check_frame(frame: int, count: int) -> None:
    if frame >= count:
        raise MorpholabError("There is no frame {frame}. Use 0 to {last}.", frame=frame, last=count - 1)


def _pixels(picture: PIL.Image.Image) -> Array:
    if picture.mode == "F":
        return np.array(picture)
    if picture.mode.startswith("I"):
        values = np.array(picture)
        # Never int32, which would make it a label picture.
        return values.astype(np.uint16 if values.min() >= 0 and values.max() <= 65535 else np.float64)
    if picture.has_transparency_data:
        pixels = _flattened(np.asarray(picture.convert("RGBA")))
    elif picture.mode == "1":
        return np.asarray(np.asarray(picture.convert("L")) > 0)
    else:
        pixels = np.array(picture if picture.mode in ("L", "RGB") else picture.convert("RGB"))
    if pixels.ndim == 3 and all(np.array_equal(pixels[..., 0], pixels[..., channel]) for channel in (1, 2)):
        return pixels[..., 0].copy()
    return pixels


def _flattened(rgba: Array) -> Array:
    """The picture laid over white, or over black if white would hide all of it."""
    colour, alpha = rgba[..., :3], rgba[..., 3:]
    if alpha.min() == 255:
        return colour.copy()
    if alpha.any() and colour[alpha[..., 0] > 0].min() >= 250:
        ground = 0
        note("The picture is a white drawing on transparency, so it was laid over black.")
    else:
        ground = 255
        note("The picture's transparent parts were laid over white.")
    opacity = alpha.astype(np.uint16)
    return np.asarray((colour * opacity + ground * (255 - opacity) + 127) // 255, dtype=np.uint8)
