"""Picture files made in memory, without the package."""

import io
import struct
import zlib

import numpy as np
import PIL.Image


def saved(picture, form="PNG", **options):
    stream = io.BytesIO()
    (PIL.Image.fromarray(picture) if isinstance(picture, np.ndarray) else picture).save(
        stream, form, **options
    )
    return stream.getvalue()


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def opened(data):
    return np.array(PIL.Image.open(io.BytesIO(data)))


def png_claiming(rows, columns):
    """A tiny PNG whose header claims a huge picture."""
    data = saved(np.zeros((1, 1), np.uint8))
    header = b"IHDR" + struct.pack(">II", columns, rows) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]
