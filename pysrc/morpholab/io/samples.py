"""From the samples that a file stores to the picture that a viewer shows, with a note for each change."""

from functools import partial, reduce

import numpy as np

from morpholab.core.images import Array, white_level
from morpholab.core.messages import note
from morpholab.core.strips import by_strips, strips

LABELS_COMMENT = "Morpholab labels"
"""A file with this comment holds object labels, not grey levels."""


def unpacked(rows: Array, bits: int, count: int) -> Array:
    """The first `count` samples of 1 to 16 bits in each row of bytes, the top bit first."""
    if bits == 8:
        return rows[:, :count]
    if bits == 1:
        return np.unpackbits(rows, axis=1, count=count)
    samples = np.empty((len(rows), count), np.uint8 if bits < 8 else np.uint16)
    for phase in range(8):  # eight samples fill `bits` bytes, so every eighth starts at the same bit
        target = samples[:, phase::8]
        first, last = phase * bits // 8, ((phase + 1) * bits - 1) // 8
        word = np.zeros(target.shape, np.uint32)
        for byte in range(first, last + 1):
            word = word << 8 | rows[:, byte::bits][:, : target.shape[1]]
        target[...] = word >> (-(phase + 1) * bits % 8) & (2**bits - 1)
    return samples


def from_palette(indices: Array, palette: Array) -> Array:
    """The colours of the indices. A palette of black and white alone makes a binary picture."""
    if len(palette) <= int(indices.max()):  # viewers show missing entries as black
        palette = np.pad(palette, ((0, int(indices.max()) + 1 - len(palette)), (0, 0)))
    if (palette == palette[:, :1]).all():
        palette = palette[:, 0] > 0 if np.isin(palette, (0, 255)).all() else palette[:, 0]
    return np.asarray(palette[indices])


def from_cmyk(inks: Array) -> Array:
    note("CMYK was converted to RGB without a colour profile, so the colours are approximate.")
    white = white_level(inks.dtype)
    paper = white - inks[..., 3].astype(np.uint32)
    planes = [(((white - inks[..., n]) * paper + white // 2) // white).astype(inks.dtype) for n in range(3)]
    return np.stack(planes, axis=-1)


def upright(image: Array, orientation: object) -> Array:
    """The picture turned as an EXIF or TIFF orientation says."""
    if orientation not in range(2, 9):
        return image
    note("The picture was rotated or flipped according to its orientation tag.")
    if orientation in (5, 6, 7, 8):
        image = image.swapaxes(0, 1)
    return image[:: -1 if orientation in (3, 4, 7, 8) else 1, :: -1 if orientation in (2, 3, 6, 7) else 1]


def note_pixel_shape(across: float, down: float, orientation: object = None) -> None:
    """`across` and `down` are a file's resolutions, in the same unit."""
    if orientation in (5, 6, 7, 8):
        across, down = down, across
    if across > 0 and down > 0 and not 0.98 < across / down < 1.02:
        note(
            "The file says that its pixels are {ratio} times as tall as they are wide. They were read "
            "as squares. For the true proportions, add a resize step and set both its rows and its "
            "columns.",
            ratio=f"{across / down:.3g}",
        )


def effective_white(samples: Array) -> int:
    """White for samples stored in 16 bits: a camera often fills only the lowest 10, 12 or 14."""
    high = int(samples.max())
    return next(white for white in (255, 1023, 4095, 16383, 65535) if high <= white)


def picture_of(
    samples: Array, alpha: Array | None = None, *, top: int | None = None, premultiplied: bool = False
) -> Array:
    """Grey or RGB samples as a picture. `top` is the value for white, where that is not the dtype's."""
    if samples.ndim == 3 and all(np.array_equal(samples[..., 0], samples[..., n]) for n in (1, 2)):
        note("The picture's three colour channels are equal, so it was read as grey.")
        samples = samples[..., 0]
    if samples.dtype == np.bool_:
        return np.array(samples, order="C")
    top = top or white_level(samples.dtype)
    if samples.ndim == 3 and top == 65535:
        top = effective_white(samples)
        if alpha is not None and alpha.max() != top:  # else it has the same depth as the colours
            alpha = (alpha * np.uint32(top) + 32767) // 65535
    if alpha is not None and alpha.min() < top:
        samples = _without_alpha(samples, alpha, top, premultiplied)
    if samples.dtype.kind == "u":
        samples = _to_standard_depth(samples, top)
    return np.require(samples, requirements=("C", "W"))


def _to_standard_depth(samples: Array, top: int) -> Array:
    if samples.ndim == 2 and top == 1:
        return samples.astype(np.bool_)
    if top < 255 or (samples.ndim == 3 and top > 255):
        note("Values from 0 to {white} were scaled to whole numbers from 0 to {top}.", white=top, top=255)
        levels = (np.arange(top + 1, dtype=np.uint32) * 510 + top) // (2 * top)
        return np.asarray(levels.astype(np.uint8)[samples])
    if samples.ndim == 3:
        return samples.astype(np.uint8, copy=False)
    if samples.max() == 1 and samples.min() == 0:
        note("The picture holds only 0 and 1, so it was read as a binary mask.")
        return samples.astype(np.bool_)
    return samples


def _without_alpha(samples: Array, alpha: Array, top: int, premultiplied: bool) -> Array:
    """The picture on a white background, or on black if white would hide all of it."""

    def shows_on_white(rows: slice) -> bool:
        nearly_white = np.float32(0.98) * (alpha[rows] if premultiplied else top)
        darkest = reduce(np.minimum, np.moveaxis(np.atleast_3d(samples[rows]), -1, 0))
        return bool(((alpha[rows] > 0) & (darkest < nearly_white)).any())

    if (alpha > 0).any() and not any(map(shows_on_white, strips(*alpha.shape))):
        background = 0
        note("The picture is a white drawing on a transparent background, so the background was made black.")
    else:
        background = top
        note("The picture's transparent parts were given a white background.")
    return by_strips(
        partial(_composite, background=background, top=top, premultiplied=premultiplied), samples, alpha
    )


def _composite(samples: Array, alpha: Array, *, background: int, top: int, premultiplied: bool) -> Array:
    is_float = samples.dtype.kind == "f"
    opacity = alpha.astype(samples.dtype if is_float else np.uint16 if top <= 255 else np.uint32)
    flat = []
    for plane in np.moveaxis(np.atleast_3d(samples), -1, 0):
        own = np.minimum(plane, opacity) * top if premultiplied else plane * opacity
        mixed = own + background * (top - opacity)
        flat.append((mixed if is_float else (mixed + top // 2) // top).astype(samples.dtype))
    return np.stack(flat, axis=-1).reshape(samples.shape)


def runs_of(rows: Array, longest: int) -> tuple[Array, Array]:
    """The values and lengths of the runs in rows of bytes. A run ends at a row's end or at `longest`."""
    starts = np.ones(rows.shape, np.bool_)
    starts[:, 1:] = rows[:, 1:] != rows[:, :-1]
    starts[:, ::longest] = True
    return rows[starts], np.diff(np.flatnonzero(starts), append=rows.size).astype(np.uint8)
