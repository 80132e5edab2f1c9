"""GEM IMG: one bit per pixel, where 1 is black. Each row is coded as packets."""

import itertools
import re
import struct

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError, note
from morpholab.io.frames import Frames, expect
from morpholab.io.samples import unpacked

_HEADER = struct.Struct(">8H")
_REPEAT_ROW, _PATTERN, _LITERAL = b"\0\0\xff", 0x00, 0x80
_MICROMETRES = 85  # a pixel at 300 dpi
_PACKET = re.compile(rb"(\x00{1,127}|\xff{1,127})|(?:(?!\x00\x00|\xff\xff).){1,255}", re.DOTALL)


def recognises(data: bytes) -> bool:
    if len(data) < 8:
        return False
    version, words, planes, pattern = struct.unpack_from(">4H", data)
    return bool(version == 1 and 8 <= words < 2048 and 1 <= planes <= 32 and 1 <= pattern <= 8)


def frames(data: bytes) -> Frames:
    return Frames(1, lambda _: _decode(data))


def encode(pixels: Array) -> bytes:
    """Binary pixels as a file."""
    parts = [_HEADER.pack(1, 8, 1, 2, _MICROMETRES, _MICROMETRES, *pixels.shape[::-1])]
    for row, equals in itertools.groupby(map(bytes, np.packbits(~pixels, axis=1))):
        packets = b"".join(
            bytes([found[0][0] & 0x80 | len(found[0])])
            if found[1]
            else bytes([_LITERAL, len(found[0])]) + found[0]
            for found in _PACKET.finditer(row)
        )
        for left in range(len(list(equals)), 0, -255):
            parts.append((_REPEAT_ROW + bytes([min(left, 255)]) if left > 1 else b"") + packets)
    return b"".join(parts)


def _decode(data: bytes) -> Array:
    _, words, planes, pattern, width, height, columns, rows = _HEADER.unpack_from(data)
    if planes != 1:
        raise MorpholabError(
            "This GEM IMG file has {planes} colour planes, and only one can be read. Convert it to PNG.",
            planes=planes,
        )
    expect(rows and columns, "a size")
    check_picture_size(rows, columns, 1)
    stride, at, lines = -(-columns // 8), 2 * words, bytearray()

    def take(count: int) -> bytes:
        nonlocal at
        at += count
        expect(count and at <= len(data), "a whole packet that is not empty")
        return data[at - count : at]

    while len(lines) < rows * stride:
        repeats, row = take(4)[3] if data.startswith(_REPEAT_ROW, at) else 1, bytearray()
        while len(row) < stride:
            (code,) = take(1)
            if code == _PATTERN:
                (count,) = take(1)
                expect(count, "a pattern that appears")
                row += take(pattern) * count
            elif code == _LITERAL:
                row += take(take(1)[0])
            else:
                row += (b"\xff" if code & 0x80 else b"\0") * (code & 0x7F)
        lines += row * repeats
        expect(repeats and len(row) == stride and len(lines) <= rows * stride, "rows that fit the picture")
    pixels = unpacked(np.frombuffer(lines, np.uint8).reshape(rows, stride), 1, columns) == 0
    return _with_square_pixels(pixels, height / width if width and height else 1)


def _with_square_pixels(pixels: Array, aspect: float) -> Array:
    """Some screens had pixels twice as tall as wide. Rows or columns are repeated, as viewers do it."""
    if not 1.2 < max(aspect, 1 / aspect) <= 4:
        return pixels
    axis = 0 if aspect > 1 else 1
    old, new = pixels.shape[axis], round(pixels.shape[axis] * max(aspect, 1 / aspect))
    check_picture_size(new, pixels.shape[1 - axis], 1)
    note("The file's pixels are not square, so the picture was stretched to its true proportions.")
    return np.asarray(pixels.take(np.ceil((np.arange(new) + 0.5) * old / new - 1).astype(np.intp), axis))
