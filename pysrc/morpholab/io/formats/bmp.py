"""BMP. Pillow misreads 4-bit runs and some grey palettes, and lacks most bit fields. We decode those."""

import struct

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.io.formats import common
from morpholab.io.frames import Frames, expect
from morpholab.io.samples import from_palette, note_pixel_shape, picture_of, unpacked

_HEADER_SIZES = (12, 40, 52, 56, 64, 108, 124)
_BIT_FIELDS = 3
_RUN_BITS = {1: 8, 2: 4}
"""The depth that each kind of run-length compression is for."""


def recognises(data: bytes) -> bool:
    return data[:2] == b"BM" and int.from_bytes(data[14:18], "little") in _HEADER_SIZES


def frames(data: bytes) -> Frames:
    start, size = struct.unpack_from("<II", data, 10)
    if size >= 40:
        note_pixel_shape(*struct.unpack_from("<ii", data, 38))
    return Frames(1, lambda _: bitmap(data[14:start], data[start:]))


def bitmap(header: bytes, body: bytes) -> Array:
    """A Windows bitmap, from its header with the palette, and its pixels. AVI holds these too."""
    (size,) = struct.unpack_from("<I", header)
    if size == 12:
        columns, height, _, bits, compression, colours = *struct.unpack_from("<HHHH", header, 4), 0, 0
    else:
        columns, height, _, bits, compression, colours = struct.unpack_from("<iiHHI12xI", header, 4)
    rows = abs(height)
    expect(rows > 0 and columns > 0, "a size")
    check_picture_size(rows, columns, 4)
    if compression == _BIT_FIELDS and bits == 32:
        words = np.frombuffer(body, "<u4", rows * columns).reshape(rows, columns)
        masks = struct.unpack_from("<4I" if size >= 56 else "<3I", header, 40)
        return _from_fields(words[::-1] if height > 0 else words, masks)
    if bits > 8:
        whole = struct.pack("<2s8xI", b"BM", 14 + len(header)) + header + body
        return common.pixels_of(common.opened(whole, "BMP"))

    expect(bits in (1, 2, 4, 8), "a known depth")
    if compression:
        expect(_RUN_BITS.get(compression) == bits, "runs of the picture's depth")
        indices = _expanded(body, rows, columns, bits)
    else:
        stride = (columns * bits + 31) // 32 * 4
        expect(len(body) >= rows * stride, "all rows")
        indices = unpacked(np.frombuffer(body, np.uint8, rows * stride).reshape(rows, stride), bits, columns)
    entry = 3 if size == 12 else 4
    colours = min(colours or 256, 2**bits, (len(header) - size) // entry)
    if colours > 0:
        palette = np.frombuffer(header, np.uint8, colours * entry, size).reshape(-1, entry)[:, 2::-1]
    else:  # some cameras leave a grey palette out
        palette = np.linspace((0, 0, 0), 255, 2**bits).round().astype(np.uint8)
    return picture_of(from_palette(indices[::-1] if height > 0 else indices, palette))


def _from_fields(words: Array, masks: tuple[int, ...]) -> Array:
    def channel(mask: int) -> Array:
        expect(mask, "a field for each colour")
        return np.asarray((words & mask) * (255 / mask) + 0.5, dtype=np.uint8)

    alpha = channel(masks[3]) if any(masks[3:]) else None
    colour = np.dstack([channel(mask) for mask in masks[:3]])
    return picture_of(colour, alpha if alpha is not None and alpha.any() else None)


def _expanded(body: bytes, rows: int, columns: int, bits: int) -> Array:
    """Run-length packets as indices. Skipped pixels are index 0; those past a row's end are dropped."""
    singles = [bytes([byte] if bits == 8 else divmod(byte, 16)) for byte in range(256)]
    indices, at, row, column = bytearray(rows * columns), 0, 0, 0
    while row < rows and (row, column) < (rows - 1, columns):
        count, code = struct.unpack_from("BB", body, at)
        at += 2
        if count:
            pixels = singles[code] * count
        elif code == 1:
            break
        elif code == 0:
            row, column = row + 1, 0
            continue
        elif code == 2:
            right, up = struct.unpack_from("BB", body, at)
            at, row, column = at + 2, row + up, column + right
            continue
        else:
            count, length = code, (code * bits + 7) // 8
            expect(at + length <= len(body), "a whole packet")
            pixels = b"".join([singles[byte] for byte in body[at : at + length]])
            at += length + length % 2
        if (kept := min(count, columns - column)) > 0:
            indices[row * columns + column : row * columns + column + kept] = pixels[:kept]
        column += count
    return np.frombuffer(indices, np.uint8).reshape(rows, columns)
