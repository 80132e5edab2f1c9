"""Reading a picture file, with the pixels that an image viewer would show."""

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
"""A file may be larger than its pixels: it can hold more frames, or store its numbers as text."""

_FORMATS = (common, tiff, bmp, pnm, npy, avi, pcx, gem)


def read(source: PathLike | bytes, frame: int = 0) -> Array:
    """Read a picture file, or a text file with a matrix.

    The format is recognised from the content, not from the name. `collect_notes` shows any conversion.

    Parameters
    ----------
    source : str, path or bytes
        The path of the file, or its content.
    frame : int, default 0
        The frame or page to read, counted from 0.

    Returns
    -------
    ndarray
        A 1-bit picture is bool, and True is white. A grey picture of 8 bits or more keeps its values.
        A colour picture is uint8 with shape (rows, columns, 3). A .npy file keeps its values.

    Raises
    ------
    MorpholabError
        If the file is missing, damaged, too large or in an unsupported format, or has no such frame.

    See Also
    --------
    read_frames, count_frames, write

    Examples
    --------
    >>> import morpholab as ml
    >>> ml.read(b"10 20 / 30 40")
    array([[10, 20],
           [30, 40]], dtype=uint8)
    """
    if not isinstance(frame, Integral) or frame < 0:
        raise MorpholabError("The frame must be a whole number from 0, not {frame}.", frame=quoted(frame))
    frames = _open(source)
    if frame >= frames.count:
        raise MorpholabError(
            "There is no frame {frame}. Use 0 to {last}.", frame=frame, last=frames.count - 1
        )
    if frames.count > 1:
        note("The file has {count} frames; this is frame {frame}.", count=frames.count, frame=frame)
    return _decode_frame(frames, int(frame))


def count_frames(source: PathLike | bytes) -> int:
    """Count the frames or pages of a file, without decoding them.

    Parameters
    ----------
    source : str, path or bytes
        The path of the file, or its content.

    Returns
    -------
    int
        The number of frames. It is 1 for a single picture.

    Examples
    --------
    >>> import morpholab as ml
    >>> ml.count_frames(b"10 20 / 30 40")
    1
    """
    return _open(source).count


def read_frames(source: PathLike | bytes) -> Iterator[Array]:
    """Read all frames or pages of a file, one at a time.

    Parameters
    ----------
    source : str, path or bytes
        The path of the file, or its content.

    Returns
    -------
    iterator of ndarray
        The frames, as `read` returns them. Each is decoded only when the iterator reaches it.

    Examples
    --------
    >>> import morpholab as ml
    >>> [frame.shape for frame in ml.read_frames(b"10 20 / 30 40")]
    [(2, 2)]
    """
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
            "The picture is larger than the limit of {limit} megapixels. Crop or shrink it first.",
            limit=MAX_PIXELS // 10**6,
        ) from None
    except Exception as error:  # on damaged data, a library may raise any exception
        raise MorpholabError(
            "The picture is truncated or damaged, or uses an encoding that Morpholab cannot read. Get a "
            "new copy, or save it again as PNG."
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
    """Whether the text has so few rows of numbers that an error about one row would not help."""
    if re.search(r"\[\s*-?\d|\{\s*\(\s*-?\d|\\begin\{(\w*matrix|array)", text):
        return False
    lines = [line for line in text.lower().splitlines() if line.strip()]
    cell, word = r"\d+|#[a-z/0]+[!?]|#n/a|[#■█]|\.\.|true|false|nan", r"[^\W\d_]+"
    rows = sum(len(re.findall(cell, line)) > len(re.findall(word, re.sub(cell, " ", line))) for line in lines)
    return 3 * rows < len(lines) or not rows
