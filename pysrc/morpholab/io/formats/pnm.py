"""PBM, PGM and PPM, plain and raw. Pillow would stretch 12-bit values, and cut 16-bit channels to 8."""

import re

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.io.frames import Frames, expect
from morpholab.io.samples import LABELS_COMMENT, picture_of, unpacked

_NUMBER = rb"(?:\s|#[^\r\n]*+)++(\d{1,10})"
_END = rb"(?:#[^\r\n]*+)?\s"
_BITMAP = re.compile(rb"P([14])" + 2 * _NUMBER + _END)
_GREYMAP = re.compile(rb"P([2356])" + 3 * _NUMBER + _END)
_LONGEST_TYPED = 100_000


def recognises(data: bytes) -> bool:
    """A typed matrix may be titled “P1” too. Then its rows have equal length and do not match the header."""
    if not (header := _header(data)):
        return False
    kind, columns, rows, _, start = header
    if len(data) > _LONGEST_TYPED or re.search(rb"[^\d\s.,;+-]", data[2:]):
        return True
    lengths = [len(line.split()) for line in data.splitlines()[1:] if line.strip()]
    if len(lengths) < 2 or len(set(lengths)) > 1:
        return True
    body = data[start:]
    found = len(body) if kind > 3 else len(b"".join(body.split()) if kind == 1 else body.split())
    return found > 0 and found == rows * (-(-columns // 8) if kind == 4 else columns * _channels(kind))


def frames(data: bytes) -> Frames:
    return Frames(1, lambda _: _decode(data))


def encode(pixels: Array, comment: str = "") -> bytes:
    """Binary pixels as PBM, grey ones as PGM and colour as PPM."""
    size = (f"# {comment}\n".encode() if comment else b"") + b"%d %d\n" % pixels.shape[1::-1]
    if pixels.dtype == np.bool_:
        return b"P4\n" + size + np.packbits(~pixels, axis=1).tobytes()
    header = (b"P5\n" if pixels.ndim == 2 else b"P6\n") + size + b"%d\n" % np.iinfo(pixels.dtype).max
    return header + pixels.astype(pixels.dtype.newbyteorder(">")).tobytes()


def _header(data: bytes) -> tuple[int, int, int, int, int] | None:
    """The kind from 1 to 6, the columns, the rows, the value for white, and where the pixels start."""
    if not (found := _BITMAP.match(data) or _GREYMAP.match(data)):
        return None
    kind, columns, rows, top, *_ = *map(int, found.groups()), 1
    return kind, columns, rows, top, found.end()


def _channels(kind: int) -> int:
    return 3 if kind in (3, 6) else 1


def _decode(data: bytes) -> Array:
    kind, columns, rows, top, start = _header(data) or (0, 0, 0, 0, 0)
    expect(rows and columns and 0 < top < 65536, "a size and a depth")
    dtype = np.dtype(np.uint8 if top < 256 else np.uint16)
    check_picture_size(rows, columns, _channels(kind) * dtype.itemsize)
    count = rows * (-(-columns // 8) if kind == 4 else columns * _channels(kind))
    if kind > 3:
        # A header written on Windows ends in two characters.
        start += data[start - 1 : start + 1] == b"\r\n" and len(data) - start == count * dtype.itemsize + 1
        values = np.frombuffer(data, dtype.newbyteorder(">"), count, start)
    else:
        text = re.sub(rb"#[^\r\n]*", b"", data[start:]).rstrip(b"\x1a")
        digits = text.translate(None, b" \t\r\n\v\f")
        expect(digits.isdigit(), "whole numbers")
        values = (
            np.frombuffer(digits, np.uint8) - ord("0") if kind == 1 else np.fromstring(text, "f4", sep=" ")
        )
        expect(len(values) >= count, "all rows")
        values = values[:count]
    if kind == 4:
        return np.asarray(unpacked(values.reshape(rows, -1), 1, columns) == 0)
    expect(values.max() <= top, "no value past white")
    samples = values.astype(dtype).reshape((rows, columns, 3) if _channels(kind) == 3 else (rows, columns))
    if kind in (2, 5) and f"# {LABELS_COMMENT}".encode() in data[:start].splitlines():
        return samples.astype(np.int32)
    return np.asarray(samples == 0) if kind == 1 else picture_of(samples, top=top)
