"""PCX. Pillow mixes up the planes of narrow pictures, and knows only some of the depths."""

import struct

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import MAX_PICTURE_BYTES, check_picture_size
from morpholab.io.frames import Frames, expect
from morpholab.io.samples import from_palette, picture_of, runs_of, unpacked

_HEADER = struct.Struct("<BBBB4H2H48sxBHH58x")
_RUN = 0xC0
_BLOCK = 1 << 18
_GREYS = np.arange(256, dtype=np.uint8).repeat(3).tobytes()
_EGA = bytes.fromhex(
    "000000 0000aa 00aa00 00aaaa aa0000 aa00aa aa5500 aaaaaa"
    "555555 5555ff 55ff55 55ffff ff5555 ff55ff ffff55 ffffff"
)


def recognises(data: bytes) -> bool:
    return len(data) > 4 and data[0] == 10 and data[1] <= 5 and data[2] <= 1 and data[3] in (1, 2, 4, 8)


def frames(data: bytes) -> Frames:
    return Frames(1, lambda _: _decode(data))


def encode(pixels: Array) -> bytes:
    """Binary, 8-bit grey or 8-bit colour pixels as a file."""
    rows, columns = pixels.shape[:2]
    bits = 1 if pixels.dtype == np.bool_ else 8
    lines = np.atleast_3d(np.packbits(pixels, axis=1) if bits == 1 else pixels).swapaxes(1, 2)
    lines = np.pad(lines, ((0, 0), (0, 0), (0, lines.shape[2] % 2)))
    _, planes, stride = lines.shape
    black_and_white = bytes(3) + b"\xff" * 3
    parts = [
        _HEADER.pack(10, 5, 1, bits, 0, 0, columns - 1, rows - 1, 72, 72, black_and_white, planes, stride, 1)
    ]
    for band in np.array_split(lines.reshape(-1, stride), 1 + lines.size // _BLOCK):
        values, lengths = runs_of(band, 63)
        needed = np.stack([(lengths > 1) | (values >= _RUN), np.ones(len(values), np.bool_)], axis=1)
        parts.append(np.stack([lengths | _RUN, values], axis=1)[needed].tobytes())
    return b"".join(parts) + (b"\x0c" + _GREYS if (bits, planes) == (8, 1) else b"")


def _decode(data: bytes) -> Array:
    _, version, is_packed, bits, left, top, right, bottom, _, _, palette, planes, stride, _ = (
        _HEADER.unpack_from(data)
    )
    rows, columns = bottom - top + 1, right - left + 1
    expect(rows > 0 and columns > 0, "a size")
    expect(planes in (1, 3, 4) if bits == 8 else 1 <= bits * planes <= 4, "a known depth")
    check_picture_size(rows, columns, planes)
    size = rows * planes * stride
    expect(8 * stride >= columns * bits and size <= 2 * MAX_PICTURE_BYTES, "lines that fit the picture")
    body = np.frombuffer(data, np.uint8, offset=_HEADER.size)
    lines = _expanded(body, size) if is_packed else body
    expect(len(lines) >= size, "all rows")
    samples = unpacked(lines[:size].reshape(-1, stride), bits, columns).reshape(rows, planes, columns)

    if bits * planes == 1:
        return samples[:, 0].astype(np.bool_)
    if bits * planes > 8:
        return picture_of(samples[:, :3].swapaxes(1, 2), samples[:, 3] if planes == 4 else None)
    if bits == 8:
        palette = data[-768:] if len(body) > 769 and data[-769] == 12 else _GREYS
    elif version in (0, 3):  # these have no palette of their own
        palette = _EGA
    indices = np.bitwise_or.reduce([samples[:, plane] << (plane * bits) for plane in range(planes)])
    return picture_of(from_palette(indices, np.frombuffer(palette, np.uint8).reshape(-1, 3)))


def _expanded(body: Array, size: int) -> Array:
    """At least `size` bytes, if the runs give as many."""
    lines, at = bytearray(), 0
    while len(lines) < size and at < len(body):
        block = body[at : at + _BLOCK]
        # In a sequence of bytes that could each be a count, counts and values alternate.
        places = np.arange(len(block))
        is_count = (places - np.maximum.accumulate(np.where(block < _RUN, places, -1))) % 2 == 1
        repeats = np.where(is_count, 0, 1)
        repeats[1:][is_count[:-1]] = block[:-1][is_count[:-1]] - _RUN
        lines += block.repeat(repeats).tobytes()
        at += max(1, len(block) - int(is_count[-1]))
    return np.frombuffer(lines, np.uint8)
