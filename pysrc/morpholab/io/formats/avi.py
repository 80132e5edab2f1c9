"""AVI with uncompressed or Motion JPEG frames. The index may be wrong, so the chunks are read directly."""

import io
import struct
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
import PIL.Image

from morpholab.core.images import Array, round_half_up
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError, note, quoted
from morpholab.io.formats import bmp, common
from morpholab.io.frames import MAX_FRAMES, Frames, check_frame_count, expect
from morpholab.io.samples import picture_of

_BITMAPS = (b"\0\0\0\0", b"\3\0\0\0", b"DIB ", b"RGB ", b"RAW ")
_JPEGS = (b"MJPG", b"JPEG", b"AVRN", b"DMB1")
_GREYS = (b"Y800", b"Y8  ", b"GREY")
_PLANAR = (b"I420", b"IYUV", b"YV12")
_INTERLEAVED = (b"YUY2", b"YUYV", b"UYVY")
_CODEC_NAMES = {
    **dict.fromkeys((b"H264", b"X264", b"AVC1"), "H.264"),
    **dict.fromkeys((b"H265", b"HEVC", b"HVC1"), "H.265"),
    **dict.fromkeys((b"XVID", b"DIVX", b"DX50", b"FMP4", b"MP4V"), "MPEG-4"),
    **dict.fromkeys((b"\1\0\0\0", b"\2\0\0\0", b"MRLE"), "Microsoft RLE"),
    b"CVID": "Cinepak",
}
_CHUNKS_PER_FRAME = 4
"""Room for the sound and the padding between frames."""


def recognises(data: bytes) -> bool:
    return data[:4] == b"RIFF" and data[8:12] == b"AVI "


def frames(data: bytes) -> Frames:
    streams, is_video = 0, False
    names: tuple[bytes, ...] = ()
    spans: list[slice] = []
    for name, span in _chunks(data):
        if span.stop > len(data):
            expect(spans, "a whole frame")
            note("The video is truncated. Its complete frames were kept.")
        elif name == b"strh":
            streams, is_video = streams + 1, data.startswith(b"vids", span.start)
        elif name == b"strf" and is_video and not names:
            header, names = data[span], (b"%02ddb" % (streams - 1), b"%02ddc" % (streams - 1))
            decode = _decoder(header)
        elif name in names and (spans or span.stop > span.start):
            spans.append(span if span.stop > span.start else spans[-1])  # an empty frame repeats the last
            check_frame_count(len(spans))
    expect(streams, "a stream")
    if not names:
        raise MorpholabError("This AVI file contains no video. Choose a file with pictures in it.")
    expect(spans, "a frame")
    return Frames(len(spans), lambda frame: decode(data[spans[frame]]))


def _chunks(data: bytes) -> Iterator[tuple[bytes, slice]]:
    """The name and position of every chunk, including those in nested lists."""
    at, count = 0, 0
    while at + 8 <= len(data):
        name, size = struct.unpack_from("<4sI", data, at)
        if name == bytes(4):  # space that a recorder set aside and never filled
            return
        if name in (b"RIFF", b"LIST"):
            at += 12
        else:
            yield name, slice(at + 8, at + 8 + size)
            at += 8 + size + size % 2
        if (count := count + 1) > _CHUNKS_PER_FRAME * MAX_FRAMES:
            check_frame_count(count)


def _decoder(header: bytes) -> Callable[[bytes], Array]:
    columns, height, codec = struct.unpack_from("<4xii4x4s", header)
    rows, codec = abs(height), codec.upper()
    expect(rows and columns > 0, "a size")
    check_picture_size(rows, columns, 4)
    if codec in _BITMAPS:
        plain = header if codec == b"\3\0\0\0" else header[:16] + bytes(4) + header[20:]
        return lambda frame: bmp.bitmap(plain, frame)
    if codec in _JPEGS:
        return lambda frame: common.pixels_of(
            common.opened(frame[:2] + _huffman_tables() + frame[2:], "JPEG")
        )
    if codec in _GREYS + _PLANAR + _INTERLEAVED:
        return lambda frame: picture_of(_from_yuv(np.frombuffer(frame, np.uint8), codec, rows, columns))
    raise MorpholabError(
        "This video is compressed with {codec}; only uncompressed and Motion JPEG AVI can be read. "
        "Convert it with: ffmpeg -i video.avi -c:v mjpeg -q:v 2 new.avi",
        codec=_CODEC_NAMES.get(codec) or quoted(repr(codec)[2:-1]),
    )


@cache
def _huffman_tables() -> bytes:
    """JPEG's standard tables, which cameras leave out of their frames. A frame's own tables win."""
    stream = io.BytesIO()
    PIL.Image.new("RGB", (1, 1)).save(stream, "JPEG")
    data = stream.getvalue()
    return data[data.index(b"\xff\xc4") : data.index(b"\xff\xda")]


def _from_yuv(frame: Array, codec: bytes, rows: int, columns: int) -> Array:
    """Grey as it is, and colour by ITU-R BT.601 from the video range of 16 to 235."""
    if codec in _GREYS:
        stride = -(-columns // 4) * 4
        stride = stride if len(frame) >= rows * stride else columns
        return frame[: rows * stride].reshape(rows, stride)[:, :columns]
    half_rows, half_columns = -(-rows // 2), -(-columns // 2)
    if codec in _PLANAR:
        luma = frame[: rows * columns].reshape(rows, columns)
        chroma = frame[luma.size :][: 2 * half_rows * half_columns].reshape(2, half_rows, half_columns)
        chroma = chroma[:: -1 if codec == b"YV12" else 1].repeat(2, axis=1)
    else:
        pairs = frame[: 4 * rows * half_columns].reshape(rows, 2 * half_columns, 2)
        first = int(codec == b"UYVY")
        luma, chroma = pairs[:, :columns, first], np.stack([pairs[:, n::2, 1 - first] for n in (0, 1)])
    blue, red = chroma.repeat(2, axis=2)[:, :rows, :columns] - np.float32(128)
    light = (luma - np.float32(16)) * (255 / 219)
    weights = ((0, 1.596), (-0.392, -0.813), (2.017, 0))
    planes = [round_half_up(light + u * blue + v * red).clip(0, 255).astype(np.uint8) for u, v in weights]
    return np.stack(planes, axis=-1)
