"""Reading a picture as a viewer shows it."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral

import PIL.Image

from morpholab.core.images import Array
from morpholab.core.limits import MAX_PICTURE_BYTES, MAX_PIXELS
from morpholab.core.messages import MorpholabError, note, quoted
from morpholab.core.text import decoded
from morpholab.io.files import PathLike, load
from morpholab.io.foreign import ForeignFormatError, reject_known_format
from morpholab.io.formats import avi, bmp, common, gem, npy, pcx, pnm, tiff
from morpholab.io.frames import Frames
from morpholab.io.text import read_text

__all__ = ["MAX_FILE_BYTES", "ForeignFormatError", "count_frames", "read", "read_frames"]

MAX_FILE_BYTES = 2 * MAX_PICTURE_BYTES
"""A file may be larger than its pixels: it can hold further frames, or spell its numbers out."""

_FORMATS = (common, tiff, bmp, pnm, npy, avi, pcx, gem)


def read(source: PathLike | bytes, frame: int = 0) -> Array:
    """Read a picture from a path or from a file's bytes, by its content and not its name.

    1-bit pictures come as binary (True is white), grey ones at their own depth, the rest as 8-bit colour.
    """
    if not isinstance(frame, Integral) or frame < 0:
        raise MorpholabError("Frames are counted 0, 1, 2 and so on; {frame} is none.", frame=quoted(frame))
    frames = _open(source)
    if frame >= frames.count:
        raise MorpholabError(
            "There is no frame {frame}. Use 0 to {last}.", frame=frame, last=frames.count - 1
        )
    if frames.count > 1:
        note("The file has {count} frames; this is frame {frame}.", count=frames.count, frame=frame)
    return _decode_frame(frames, int(frame))


def count_frames(source: PathLike | bytes) -> int:
    """How many pages or frames a file has, without decoding them. A still picture has one."""
    return _open(source).count


def read_frames(source: PathLike | bytes) -> Iterator[Array]:
    """Each page or frame in turn, as `read` gives it, decoded only when it is asked for."""
    frames = _open(source)
    return (_decode_frame(frames, frame) for frame in range(frames.count))


def _open(source: PathLike | bytes) -> Frames:
    is_bytes = isinstance(source, bytes | bytearray | memoryview)
    data = bytes(source) if is_bytes else load(source, MAX_FILE_BYTES)  # type: ignore[arg-type]
    if not data:
        raise MorpholabError("The file is empty. Save or download it again.")
    for form in _FORMATS:
        if form.recognises(data):
            with _decoding_errors():
                frames: Frames = form.frames(data)
            return frames
    reject_known_format(data)
    matrix = _read_matrix(data)
    return Frames(1, lambda _: matrix)


def _decode_frame(frames: Frames, frame: int) -> Array:
    with _decoding_errors():
        return frames.decode(frame)


@contextmanager
def _decoding_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (MorpholabError, MemoryError):
        raise
    except PIL.Image.DecompressionBombError:
        raise MorpholabError(
            "The picture is past the limit of {limit} megapixels. Crop or shrink it first.",
            limit=MAX_PIXELS // 10**6,
        ) from None
    except Exception as error:  # a library fails on damaged data in any way it likes
        raise MorpholabError(
            "The picture is truncated or damaged, or is stored in a way that cannot be decoded here. "
            "Get a fresh copy, or save it again as PNG."
        ) from error


def _read_matrix(data: bytes) -> Array:
    try:
        if (matrix := read_text(data)) is not None:
            return matrix
    except MorpholabError:
        if not _is_prose(decoded(data[:4096]) or ""):
            raise
    raise MorpholabError(
        "This file is not a picture or a matrix that Morpholab can read. Use PNG, JPEG, GIF, BMP, TIFF, "
        "WebP, PCX, PNM, GEM IMG, AVI, NumPy .npy, or rows of numbers."
    )


def _is_prose(text: str) -> bool:
    """Whether too little of the text is rows of cells for a remark on one of them to be of use."""
    if re.search(r"\[\s*-?\d|\{\s*\(\s*-?\d|\\begin\{(\w*matrix|array)", text):
        return False
    lines = [line for line in text.lower().splitlines() if line.strip()]
    cell, word = r"\d+|#[a-z/0]+[!?]|#n/a|[#■█]|\.\.|true|false|nan", r"[^\W\d_]+"
    rows = sum(len(re.findall(cell, line)) > len(re.findall(word, re.sub(cell, " ", line))) for line in lines)
    return 3 * rows < len(lines) or not rows
