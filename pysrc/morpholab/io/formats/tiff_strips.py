"""A TIFF page's strips or tiles, as samples.

Neither library does this alone. The browser's Pillow lacks Deflate and JPEG, and any Pillow lacks many
depths; tifffile without its compiled codecs lacks LZW, fax, JPEG and packed depths, and inflates without a
size limit. So each codec only produces bytes here, and shared code converts the bytes to samples.
"""

import io
import struct
import zlib
from typing import Any

import numpy as np
import PIL.Image

from morpholab.core.images import Array
from morpholab.core.limits import MAX_PICTURE_BYTES, check_picture_size
from morpholab.core.messages import MorpholabError
from morpholab.io.formats import common
from morpholab.io.frames import expect
from morpholab.io.samples import unpacked

JPEG = 7
_NONE, _LZW, _PACKBITS = 1, 5, 32773
_FAX, _DEFLATE = (2, 3, 4), (8, 32946)
_DIFFERENCES, _FLOAT_DIFFERENCES = 2, 3
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_NOT_YCBCR = b"\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0"
"""The JPEG marker that says that the channels are stored as they are."""

Spans = list[tuple[int, int]]


def samples_of(data: bytes, page: Any) -> Array:
    """The samples of a `TiffPage`, as (rows, columns, channels)."""
    if page.compression not in (_NONE, _LZW, _PACKBITS, JPEG, *_FAX, *_DEFLATE):
        raise MorpholabError(
            "This TIFF is compressed with {codec}. Save it again with LZW, Deflate or no compression.",
            codec=getattr(page.compression, "name", page.compression),
        )
    rows, columns, channels = int(page.imagelength), int(page.imagewidth), int(page.samplesperpixel)
    expect(min(rows, columns, channels) > 0 and page.imagedepth == 1, "a size")
    dtype = _dtype(page)
    check_picture_size(rows, columns, channels * dtype.itemsize)
    height, width = (
        (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip or rows, columns)
    )
    expect(min(height, width) > 0, "a size of strip or tile")
    down, across = -(-rows // height), -(-columns // width)
    # The pieces of a plane are decoded one below the other. The last strip may be short; a tile never is.
    lines = down * across * height if page.is_tiled else rows
    expect(
        lines * width * channels * dtype.itemsize <= 1.25 * MAX_PICTURE_BYTES, "tiles that fit the picture"
    )
    planes, pieces = channels if page.planarconfig == 2 else 1, down * across
    spans = [(int(at), int(size)) for at, size in zip(page.dataoffsets, page.databytecounts, strict=False)]
    expect(len(spans) >= planes * pieces, "all strips or tiles")

    decoded = []
    for plane in range(planes):
        own, shape = spans[plane * pieces : (plane + 1) * pieces], (lines, width, channels // planes)
        expect(all(0 <= at < len(data) and size >= 0 for at, size in own), "strips or tiles inside the file")
        if page.compression == JPEG:
            stack = _from_jpeg(data, own, page, height, shape)
        else:
            stride = -(-width * shape[2] * page.bitspersample // 8)
            stack = _values(_bytes(data, own, page, height, lines, stride), page, dtype, shape)
        if page.is_tiled:
            stack = stack.reshape(down, across, height, width, -1).swapaxes(1, 2)
            stack = stack.reshape(down * height, across * width, -1)[:rows, :columns]
        decoded.append(stack)
    return decoded[0] if planes == 1 else np.concatenate(decoded, axis=2)


def _dtype(page: Any) -> np.dtype[Any]:
    kind, bits = {1: "u", 2: "i", 3: "f", 4: "u"}.get(page.sampleformat), page.bitspersample
    if kind == "u" and bits in range(1, 17):
        return np.dtype(np.uint8 if bits <= 8 else np.uint16)
    if kind and bits in (8, 16, 32, 64) and (kind, bits) != ("f", 8):
        return np.dtype(f"{kind}{bits // 8}")
    raise MorpholabError("This TIFF has an unusual kind of sample. Save it again with 8, 16 or 32 bits.")


def _bytes(data: bytes, spans: Spans, page: Any, height: int, lines: int, stride: int) -> Array:
    if page.compression not in (_NONE, *_DEFLATE):
        return _from_libtiff(data, spans, page, height, lines, stride)
    whole = bytearray()
    for at, size in spans:
        wanted = min(height * stride, lines * stride - len(whole))
        # Deflate never needs much more room than its result, whatever the file claims.
        piece = data[at : at + (wanted if page.compression == _NONE else min(size, 2 * wanted + 1024))]
        if page.fillorder == 2:
            piece = piece.translate(_REVERSED_BITS)
        if not size and not at:  # a tile that was left out for being empty
            piece = bytes(wanted)
        elif page.compression != _NONE:
            piece = zlib.decompressobj().decompress(piece, wanted)
        expect(len(piece) == wanted, "a whole strip or tile")
        whole += piece
    return np.frombuffer(whole, np.uint8).reshape(lines, stride)


def _from_libtiff(data: bytes, spans: Spans, page: Any, height: int, lines: int, stride: int) -> Array:
    """LZW, PackBits and fax, which Pillow decodes from a minimal TIFF that has the pieces as its strips."""
    start, end = min(at for at, _ in spans), max(at + size for at, size in spans)
    expect(end <= len(data), "whole strips or tiles")
    is_fax = page.compression in _FAX
    # Use several bytes per pixel if possible, or a large colour picture would exceed Pillow's pixel limit.
    channels = 1 if is_fax else next(count for count in (4, 3, 1) if stride % count == 0)
    columns = (page.tilewidth or page.imagewidth) if is_fax else stride // channels
    expect(not is_fax or (page.bitspersample, page.samplesperpixel) == (1, 1), "one bit a pixel in a fax")
    tags = {
        256: [columns],
        257: [lines],
        258: [1 if is_fax else 8] * channels,
        259: [page.compression],
        262: [{1: 1, 3: 2, 4: 5}[channels]],
        266: [2 if page.fillorder == 2 and is_fax else 1],
        273: [8 + at - start for at, _ in spans],
        277: [channels],
        278: [min(height, lines)],
        279: [size for _, size in spans],
    }
    if page.compression == 3:
        tags[292] = [page.tags.valueof("T4Options", 0)]
    body = data[start:end].translate(_REVERSED_BITS if page.fillorder == 2 and not is_fax else None)
    picture = PIL.Image.open(io.BytesIO(_plain_tiff(body, tags)), formats=["TIFF"])
    return np.frombuffer(picture.tobytes(), np.uint8).reshape(lines, stride)


def _plain_tiff(body: bytes, tags: dict[int, list[int]]) -> bytes:
    lists, entries = b"", b""
    for tag, values in tags.items():
        place = values[0] if len(values) == 1 else 8 + len(body) + len(lists)
        entries += struct.pack("<HHII", tag, 4, len(values), place)
        lists += struct.pack(f"<{len(values)}I", *values)
    header = struct.pack("<4sI", b"II*\0", 8 + len(body) + len(lists))
    return b"".join([header, body, lists, struct.pack("<H", len(tags)), entries, bytes(4)])


def _from_jpeg(data: bytes, spans: Spans, page: Any, height: int, shape: tuple[int, int, int]) -> Array:
    expect(page.bitspersample == 8, "8 bits a sample in JPEG")
    shared = (_NOT_YCBCR if page.photometric == 2 else b"") + (page.jpegtables or b"")[2:-2]
    stack = np.zeros(shape, np.uint8)
    for index, (at, size) in enumerate(spans):
        picture = common.opened(b"\xff\xd8" + shared + data[at + 2 : at + size], "JPEG")
        target = stack[index * height : (index + 1) * height]
        expect(picture.width <= shape[1] + 16 and picture.height <= height + 16, "a JPEG of the piece's size")
        piece = np.atleast_3d(np.asarray(picture))[: len(target), : shape[1]]
        expect(page.is_tiled or piece.shape == target.shape, "a whole strip")
        # Pillow assumes that every CMYK JPEG is inverted, as Photoshop's are.
        target[: piece.shape[0], : piece.shape[1]] = ~piece if picture.mode == "CMYK" else piece
    return stack


def _values(rows: Array, page: Any, dtype: np.dtype[Any], shape: tuple[int, int, int]) -> Array:
    """Rows of bytes as numbers, with the predictor undone."""
    lines, width, channels = shape
    predictor = page.predictor if page.compression in (_LZW, *_DEFLATE) else 1
    if page.bitspersample != 8 * dtype.itemsize:
        expect(predictor == 1, "no predictor on packed samples")
        return unpacked(rows, page.bitspersample, width * channels).reshape(shape)
    if predictor == _FLOAT_DIFFERENCES:  # a row holds its samples' first bytes, then their second, and so on
        summed = rows.reshape(lines, -1, channels).cumsum(axis=1, dtype=np.uint8)
        rows = np.ascontiguousarray(summed.reshape(lines, dtype.itemsize, -1).swapaxes(1, 2))
        values = rows.view(dtype.newbyteorder(">")).reshape(shape).astype(dtype)
    else:
        expect(predictor in (1, _DIFFERENCES), "a known predictor")
        values = rows.view(dtype.newbyteorder(page.parent.byteorder)).reshape(shape).astype(dtype, copy=False)
    if predictor == _DIFFERENCES:
        unsigned = np.dtype(f"u{dtype.itemsize}")
        values = values.view(unsigned).cumsum(axis=1, dtype=unsigned).view(dtype)
    return values.astype(np.float32) if dtype == np.float16 else values
