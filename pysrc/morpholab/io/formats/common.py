"""PNG, JPEG, GIF and WebP, which Pillow decodes alike natively and in the browser."""

import io
import struct
from contextlib import suppress

import numpy as np
import PIL.Image

from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.core.strips import from_strips
from morpholab.io.frames import Frames, check_frame_count, expect
from morpholab.io.samples import (
    LABELS_COMMENT,
    from_cmyk,
    from_palette,
    note_pixel_shape,
    picture_of,
    upright,
)

_ORIENTATION = 0x0112
_PNG_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}
# For each colour type of a 16-bit PNG, the Pillow raw modes that together give all its bytes.
_PNG_HALVES = {2: ("RGB;16B", "RGB;16L"), 4: ("RGBA",), 6: ("RGBA;16B", "RGBA;16L")}


def recognises(data: bytes) -> bool:
    return _format_of(data) is not None


def frames(data: bytes) -> Frames:
    # Pillow allocates an animation's canvas when it opens the file, so the size is checked before that.
    form, count = _format_of(data), None
    if form == "PNG":
        columns, rows, bits, colour_type = struct.unpack_from(">IIBB", data, 16)
        check_picture_size(rows, columns, _PNG_CHANNELS.get(colour_type, 1) * (2 if bits == 16 else 1))
    elif form == "WEBP":
        check_picture_size(*_webp_size(data), 4)
    else:
        count = _count_gif_frames(data) if form == "GIF" else 1  # a JPEG's other pictures are previews
    picture = opened(data, str(form))
    total = count or int(getattr(picture, "n_frames", 1))
    check_frame_count(total)

    def decode(frame: int) -> Array:
        picture.seek(frame)
        if _holds_labels(picture):
            image = _samples_of(picture).astype(np.int32)
        elif form == "PNG" and total == 1 and colour_type != 3 and bits > 1:
            image = _still_png(data, picture, bits, colour_type)
        else:
            image = pixels_of(picture)
        if total > 1 and image.dtype == np.bool_ and picture.mode == "P":
            image = image * np.uint8(255)  # as the later frames, which have no palette
        orientation = None
        with suppress(Exception):  # ignore damaged metadata
            orientation = picture.getexif().get(_ORIENTATION)
            resolutions = (picture.info.get(key) for key in ("jfif_density", "aspect", "dpi"))
            across, down = next(filter(None, resolutions), (1, 1))
            note_pixel_shape(float(across), float(down), orientation)
        if total == 1:
            picture.close()  # free Pillow's four bytes per pixel before the picture is rotated
        return np.ascontiguousarray(upright(image, orientation))

    return Frames(total, decode)


def opened(data: bytes, form: str) -> PIL.Image.Image:
    """The file in Pillow, within the limits and not yet decoded."""
    picture = PIL.Image.open(io.BytesIO(data), formats=[form])
    check_picture_size(picture.height, picture.width, len(picture.getbands()))
    return picture


def pixels_of(picture: PIL.Image.Image) -> Array:
    if picture.mode == "CMYK":
        return picture_of(from_cmyk(_samples_of(picture)))
    if picture.mode.startswith("I"):
        return picture_of(_samples_of(picture).astype(np.uint16, copy=False))
    if picture.has_transparency_data:
        layers = _samples_of(picture, "LA" if picture.mode in ("L", "LA") else "RGBA")
        if picture.mode not in ("1", "P") or layers[..., -1].min() < 255:
            return _with_alpha(layers)
    if picture.mode == "P":
        palette = np.array(picture.getpalette() or [], np.uint8).reshape(-1, 3)
        return picture_of(from_palette(_samples_of(picture), palette))
    if picture.mode == "1":
        return np.asarray(_samples_of(picture, "L") > 0)  # Pillow's own True is the byte 255
    return picture_of(_samples_of(picture))


def _holds_labels(picture: PIL.Image.Image) -> bool:
    is_marked = (
        picture.info.get("Comment") == LABELS_COMMENT
        or picture.info.get("comment") == LABELS_COMMENT.encode()
    )
    return is_marked and picture.format != "JPEG" and picture.mode in ("L", "I", "I;16")


def _samples_of(picture: PIL.Image.Image, mode: str | None = None) -> Array:
    """In strips, since `np.asarray` of a whole picture makes two copies, and a read-only array."""

    def strip(rows: slice) -> Array:
        part = picture.crop((0, rows.start, picture.width, rows.stop))
        return np.asarray(part.convert(mode) if mode else part)

    picture.load()
    return from_strips(strip, picture.height, picture.width)


def _with_alpha(layers: Array) -> Array:
    return picture_of(layers[..., 0] if layers.shape[2] == 2 else layers[..., :3], layers[..., -1])


def _format_of(data: bytes) -> str | None:
    if data[:4] == b"RIFF" and data[8:12] == b"WEBP":
        return "WEBP"
    signatures = {b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG", b"GIF87a": "GIF", b"GIF89a": "GIF"}
    return next((form for start, form in signatures.items() if data.startswith(start)), None)


def _still_png(data: bytes, picture: PIL.Image.Image, bits: int, colour_type: int) -> Array:
    """Pillow alone would cut 16-bit channels to 8, and miss the transparent colour at any depth but 8."""
    if bits == 16 and colour_type in _PNG_HALVES:
        halves = []
        for unpacking in _PNG_HALVES[colour_type]:
            half = PIL.Image.open(io.BytesIO(data), formats=["PNG"])
            half.tile = [tile._replace(args=unpacking) for tile in half.tile]
            halves.append(_samples_of(half))
        pairs = np.stack(halves, axis=-1).reshape(picture.height, picture.width, -1)
        samples = pairs.view(">u2").astype(np.uint16)
    else:
        samples = _samples_of(picture).astype(np.uint16 if bits == 16 else np.uint8, copy=False)
    if colour_type in (4, 6):
        return _with_alpha(samples)
    if (key := picture.info.get("transparency")) is None:
        return picture_of(samples)
    white, top = np.iinfo(samples.dtype).max, 2**bits - 1
    key = ((np.array(key) & top) * (white // top)).astype(samples.dtype)
    is_opaque = np.atleast_3d(samples != key).any(axis=2)
    return picture_of(samples, np.asarray(is_opaque * samples.dtype.type(white)))


def _webp_size(data: bytes) -> tuple[int, int]:
    if data[12:16] == b"VP8X":
        return 1 + int.from_bytes(data[27:30], "little"), 1 + int.from_bytes(data[24:27], "little")
    if data[12:16] == b"VP8L":
        (sizes,) = struct.unpack_from("<I", data, 21)
        return 1 + (sizes >> 14 & 0x3FFF), 1 + (sizes & 0x3FFF)
    columns, rows = struct.unpack_from("<HH", data, 26)
    return rows & 0x3FFF, columns & 0x3FFF


def _count_gif_frames(data: bytes) -> int:
    """Count the frames, and check the canvas, which any one of them may enlarge."""

    def palette_bytes(flags: int) -> int:
        return 6 << (flags & 7) if flags & 0x80 else 0

    columns, rows, flags = struct.unpack_from("<HHB", data, 6)
    check_picture_size(rows, columns, 4)
    at, count = 13 + palette_bytes(flags), 0
    while at < len(data) and data[at] != ord(";"):
        if data[at] == ord(","):
            left, top, width, height, flags = struct.unpack_from("<HHHHB", data, at + 1)
            rows, columns, count = max(rows, top + height), max(columns, left + width), count + 1
            check_picture_size(rows, columns, 4)
            check_frame_count(count)
            at += 11 + palette_bytes(flags)
        elif data[at] == ord("!"):
            at += 2
        else:  # stray bytes between blocks, which viewers skip
            at += 1
            continue
        while at < len(data) and data[at]:
            at += data[at] + 1
        at += 1
    expect(count, "a frame")
    return count
