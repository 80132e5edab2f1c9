"""NumPy's .npy, never unpickled. Values and dtype stay as they are."""

import io
import math

import numpy as np

from morpholab.core.arrays import as_picture
from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError
from morpholab.io.frames import Frames, check_frame_count, expect
from morpholab.io.samples import picture_of


def recognises(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY")


def frames(data: bytes) -> Frames:
    stream, npy = io.BytesIO(data), np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    if dtype.hasobject:
        raise MorpholabError("This .npy file holds Python objects. Save an array of numbers instead.")
    expect(all(side >= 0 for side in shape), "a size")
    has_channels = shape[-1:] in ((1,), (3,)) or (shape[-1:] == (4,) and dtype == np.uint8)
    is_stack = len(shape) == (4 if has_channels else 3) and shape[0] > 0
    count, rows, columns, *channels = *(shape if is_stack else (1, *shape)), 1, 1
    check_frame_count(count)
    check_picture_size(rows, columns, math.prod(channels) * dtype.itemsize)
    array = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    array = array.reshape(shape, order="F" if is_fortran else "C")

    def decode(frame: int) -> Array:
        image = array[frame] if is_stack else array
        if image.shape[2:] == (4,) and image.size:
            return picture_of(image[..., :3], image[..., 3])
        image = as_picture(image[..., 0] if image.shape[2:] == (1,) else image)
        return np.array(image, np.float32 if image.dtype == np.float16 else None, order="C")

    return Frames(count, decode)


def encode(image: Array) -> bytes:
    stream = io.BytesIO()
    np.save(stream, image)
    return stream.getvalue()
