"""Functions that are copied into exported scripts. They use no morpholab, and the package never runs them.

A function with an operation's name gives exactly that operation's pixels, for the parameters in its own
signature. A `Literal` lists the choices that it supports. A structuring element is flat, with its origin at
the centre. If a picture or a file would give different pixels, the function raises an error.
"""

from typing import Any, Literal, NoReturn

import numpy as np
import PIL.Image
import PIL.ImageOps
import skimage
from scipy import ndimage

Array = Any
Border = Literal["replicate", "zero", "reflect", "mirror", "wrap"]


def read(path: str) -> Array:
    start = np.fromfile(path, np.uint8, 200).tobytes()
    if start.startswith(b"\x93NUMPY"):
        image = np.load(path)
        if image.ndim != 2 and image.shape[2:] != (3,):
            _cannot_read(path)
        return image.astype(np.float32 if image.dtype == np.float16 else image.dtype.newbyteorder("="))
    try:
        picture: Any = PIL.Image.open(path)
        if not _pillow_is_exact(picture):
            _cannot_read(path)
        comments = [picture.info.get("Comment"), picture.info.get("comment"), picture.getexif().get(270)]
        picture = PIL.ImageOps.exif_transpose(picture)
    except OSError:
        _cannot_read(path)
    if "Morpholab labels" in comments or b"Morpholab labels" in comments or b"# Morpholab labels" in start:
        return np.array(picture, np.int32)
    return _pixels(picture)


def _cannot_read(path: str) -> NoReturn:
    raise SystemExit(f"This script cannot read {path} exactly. Open it in Morpholab and save it as .npy.")


def _pillow_is_exact(picture: Any) -> bool:
    """Whether Pillow gives the values that the file holds."""
    tags, mode = getattr(picture, "tag_v2", {}), picture.mode
    decoder, _, _, how = picture.tile[0] if picture.tile else ("", 0, 0, "")
    if picture.format == "TIFF":
        bits, is_signed = max(tags.get(258, [1])), tags.get(339, [1])[0] == 2
        is_unsupported = tags.get(254, 0) & 5 or 1 in tags.get(338, [])  # a preview; premultiplied colours
        if bits > 8:  # grey, with black as zero
            return (
                not is_unsupported
                and tags.get(262) == 1
                and (mode in ("I;16", "I;16B", "F") or (mode == "I" and is_signed))
            )
        return not (is_unsupported or is_signed)
    if picture.format == "PNG" and mode not in ("1", "P") and ";" in how:  # 2, 4 or 16 bits
        return mode in ("L", "I;16") and "transparency" not in picture.info
    if decoder.startswith("ppm") and mode != "1":
        return bool(how[-1] == (65535 if mode == "I" else 255))
    is_narrow_pcx = picture.format == "PCX" and mode == "RGB" and picture.width < 4
    return not (is_narrow_pcx or (decoder == "bmp_rle" and how[1]))


def _pixels(picture: Any) -> Array:
    if picture.mode in ("1", "P") and not (picture.has_transparency_data and _is_translucent(picture)):
        palette = np.reshape(picture.getpalette() or [0, 0, 0], (-1, 3))
        if np.isin(palette, (0, 255)).all() and (palette == palette[:, :1]).all():
            return np.array(picture.convert("L")) > 0
    if picture.has_transparency_data:
        layers = np.array(picture.convert("RGBA"), np.int32)
        colour, opacity = layers[..., :3], layers[..., 3:]
        seen = colour[opacity[..., 0] > 0]
        background = 0 if seen.size and seen.min() >= 250 else 255  # white would hide a white drawing
        image = ((colour * opacity + background * (255 - opacity) + 127) // 255).astype(np.uint8)
    elif picture.mode.startswith("I"):
        image = np.array(picture, np.int64)
        low, high = image.min(), image.max()
        fits = np.float32 if max(-low, high) <= 2**24 else np.float64
        image = image.astype(np.uint16 if low >= 0 and high <= 65535 else fits)
    else:
        image = np.array(picture if picture.mode in ("L", "F") else picture.convert("RGB"))
    if image.ndim == 3 and (image == image[..., :1]).all():
        image = image[..., 0]
    is_mask = image.ndim == 2 and image.dtype.kind == "u" and (image.min(), image.max()) == (0, 1)
    return image > 0 if is_mask else image


def _is_translucent(picture: Any) -> bool:
    return bool(np.array(picture.convert("RGBA"))[..., 3].min() < 255)


def write(path: str, image: Array, objects: str = "light") -> None:
    if path.endswith(".npy"):
        np.save(path, image)
    elif image.dtype == bool:
        PIL.Image.fromarray(image ^ (objects == "dark")).save(path)
    elif image.dtype == np.uint8 or (
        image.dtype == np.uint16
        and image.ndim == 2
        and path.lower().endswith((".png", ".tif", ".tiff", ".pgm"))
    ):
        PIL.Image.fromarray(image).save(path, lossless=True)
    else:
        raise SystemExit(
            f"The result is {image.dtype}, which this file format cannot store exactly. Save it as .npy."
        )


def _binary(image: Array) -> Array:
    if image.ndim != 2 or not np.isin(image, (0, 1)).all():
        raise ValueError("This step needs a binary picture. Add a threshold step before it.")
    return image != 0


def _grey(image: Array) -> Array:
    if image.ndim != 2:
        raise ValueError("This step needs a grey picture. Add a to_grey step before it.")
    return image


def _objects(image: Array) -> Array:
    """The picture as labels if it is labels, and otherwise as a binary picture."""
    if image.dtype == np.int32 and image.ndim == 2:
        return image
    if image.dtype.kind in "ui" and image.ndim == 2 and image.min() == 0 and image.max() > 1:
        # These are labels too if each of 1 to n is connected, most have several pixels, and not all touch.
        numbers, eight = np.unique(image)[1:], np.ones((3, 3))
        boxes = ndimage.find_objects(image) if len(numbers) == image.max() else []
        parts = [image[box] == number for number, box in enumerate(boxes, 1)]
        is_whole = all(ndimage.label(part, eight)[1] == 1 for part in parts)
        is_apart = ndimage.label(image, eight)[1] > 1
        if is_whole and is_apart and 2 * sum(part.size > 1 for part in parts) > len(parts):
            return image.astype(np.int32)
    return _binary(image)


def _floats(image: Array) -> Array:
    if image.dtype.kind in "ui" and max(int(image.max()), -int(image.min())) > 2**53:
        raise ValueError("SciPy would round integers as large as these. Export the recipe for morpholab.")
    return image.astype(float)


def _same_type(image: Array, other: Array) -> tuple[Array, Array]:
    """The two pictures, converted to a common dtype."""
    if image.shape != other.shape or (image.dtype == bool) != (other.dtype == bool):
        raise ValueError("This step needs two pictures of one size and kind.")
    common = np.result_type(image, other)
    if common.kind == "f" and {image.dtype.kind, other.dtype.kind} == {"i", "u"}:  # numpy has no such integer
        return _floats(image).astype(np.int64), _floats(other).astype(np.int64)
    return image.astype(common), other.astype(common)


def _for_channels(image: Array, cells: Array) -> Array:
    """The same cells for each channel of a colour picture."""
    return cells[..., None] if image.ndim == 3 else cells


def _mode(border: str) -> str:
    return {"replicate": "nearest", "zero": "constant"}.get(border, border)


def _minus(first: Array, second: Array) -> Array:
    if first.dtype == bool:
        return first & ~second
    if first.dtype.kind == "f":
        return first - second
    gap = _floats(first) - _floats(second)
    return gap.astype(first.dtype) if 0 <= gap.min() <= gap.max() <= np.iinfo(first.dtype).max else gap


def _order_filter(choose: Any, image: Array, cells: Array, mode: str, outside: float = 0) -> Array:
    """A filter that picks one of the values under the cells. If one is undefined, so is the result."""
    values, cells = _floats(image), _for_channels(image, cells)
    undefined = np.isnan(values)
    picked = choose(np.where(undefined, 0, values), footprint=cells, mode=mode, cval=outside)
    if image.dtype.kind == "f":
        picked[ndimage.maximum_filter(undefined, footprint=cells, mode=mode)] = np.nan
        return picked.astype(image.dtype)
    result = np.where(np.isinf(picked), 0, picked).astype(image.dtype)
    if image.dtype != bool:  # where all the cells are outside the picture
        result[picked > 2.0**64], result[picked < -(2.0**64)] = (
            np.iinfo(image.dtype).max,
            np.iinfo(image.dtype).min,
        )
    return result


def erosion(image: Array, element: Array) -> Array:
    if image.dtype == bool:  # pixels outside the picture are background
        return ndimage.binary_erosion(image, element)
    return _order_filter(ndimage.minimum_filter, image, element, "constant", np.inf)


def dilation(image: Array, element: Array) -> Array:
    if image.dtype == bool:
        return ndimage.binary_dilation(image, element)
    return _order_filter(ndimage.maximum_filter, image, element[::-1, ::-1], "constant", -np.inf)


def _two_passes(image: Array, element: Array, first: Any, second: Any) -> Array:
    """A binary picture is padded, because its objects may grow past the border between the passes."""
    margin = max(element.shape) if image.dtype == bool else 0
    result = second(first(np.pad(image, margin), element), element)
    return result[margin : margin + image.shape[0], margin : margin + image.shape[1]]


def opening(image: Array, element: Array) -> Array:
    return _two_passes(image, element, erosion, dilation)


def closing(image: Array, element: Array) -> Array:
    return _two_passes(image, element, dilation, erosion)


def morphological_gradient(image: Array, element: Array) -> Array:
    return _minus(dilation(image, element), erosion(image, element))


def white_tophat(image: Array, element: Array) -> Array:
    return _minus(image, opening(image, element))


def black_tophat(image: Array, element: Array) -> Array:
    return _minus(closing(image, element), image)


def boundary(image: Array, element: Array) -> Array:
    return _minus(image, erosion(image, element))


def morphological_smoothing(image: Array, element: Array) -> Array:
    return closing(opening(image, element), element)


def hit_or_miss(image: Array, template: Array) -> Array:
    """In the template, -1 means "don't care"."""
    margin = max(template.shape)
    found = ndimage.binary_hit_or_miss(np.pad(_binary(image), margin), template == 1, template == 0)
    return found[margin:-margin, margin:-margin]


def union(image: Array, other: Array) -> Array:
    return np.maximum(*_same_type(image, other))


def intersection(image: Array, other: Array) -> Array:
    return np.minimum(*_same_type(image, other))


def difference(image: Array, other: Array) -> Array:
    return _minus(*_same_type(image, other))


def complement(image: Array) -> Array:
    if image.dtype in (bool, np.uint8, np.uint16):
        return skimage.util.invert(image)
    # Other dtypes have no fixed white level, so it is chosen from the values.
    values = _floats(image)
    high = values[np.isfinite(values)].max(initial=0)
    whites = (1, 255, 65535) if image.dtype.kind == "f" else (255, 65535)
    white = next((white for white in whites if high <= 2 * white), high)
    if image.dtype.kind != "f" and white > np.iinfo(image.dtype).max:
        return white - values
    return _minus(np.full_like(image, white), image)


def reflect(image: Array, flip: str) -> Array:
    return np.flip(image, {"both": (0, 1), "horizontal": (1,), "vertical": (0,)}[flip])


def apply_mask(image: Array, mask: Array) -> Array:
    return np.where(_for_channels(image, _binary(mask)), image, image.dtype.type(0))


def to_grey(image: Array) -> Array:
    """With the weights of ITU-R BT.601. scikit-image's rgb2gray uses different weights."""
    if image.ndim == 2:
        return image * np.uint8(255) if image.dtype == bool else image
    grey = _floats(image) @ np.array([299.0, 587, 114]) / 1000
    return (grey if image.dtype.kind == "f" else np.floor(grey + 0.5)).astype(image.dtype)


def threshold(image: Array, method: Literal["otsu", "manual"], level: float | None, objects: str) -> Array:
    values = _floats(_grey(image))
    levels, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    if method == "manual":
        middle = (levels[0] + levels[-1]) / 2 if len(levels) else 0
        level = middle if level is None else level
        return values >= level if objects == "light" else values < level  # an undefined pixel is neither
    if len(levels) < 2 or (
        image.dtype == float
        and levels[-1] - levels[0] <= 32 * 2.0**-52 * abs(levels[-1])
        and (levels % 1).any()
    ):
        return np.zeros(image.shape, bool)
    # Otsu's criterion. scikit-image's threshold_otsu works in 32 bits, and can miss the best level.
    shifted = (levels - levels[0]) / (levels[-1] - levels[0])
    dark, moment = np.cumsum(counts)[:-1], np.cumsum(shifted * counts)
    criterion = dark / (counts.sum() - dark) * (moment[:-1] / dark - moment[-1] / counts.sum()) ** 2
    level = levels[np.argmax(criterion >= criterion.max() * (1 - 1e-12))]
    return values > level if objects == "light" else values <= level


def _neighbours(connectivity: int) -> Array:
    return ndimage.generate_binary_structure(2, connectivity // 4)


def label(image: Array, connectivity: int) -> Array:
    return ndimage.label(_binary(image), _neighbours(connectivity))[0]


def count_objects(image: Array, connectivity: int) -> int:
    if (image := _objects(image)).dtype == np.int32:
        return len(np.unique(image[image != 0]))
    return int(label(image, connectivity).max())


def fill_holes(image: Array, connectivity: int) -> Array:
    return ndimage.binary_fill_holes(_binary(image), _neighbours(connectivity))


def clear_border(image: Array, connectivity: int) -> Array:
    image = _objects(image)
    labels = label(image, connectivity) if image.dtype == bool else image
    return image * ~np.isin(labels, np.r_[labels[0], labels[-1], labels[:, 0], labels[:, -1]])


def distance_map(image: Array, metric: str) -> Array:
    padded = np.pad(_binary(image), 1)  # pixels outside the picture are background
    if metric == "euclidean":
        return ndimage.distance_transform_edt(padded)[1:-1, 1:-1]
    steps = ndimage.distance_transform_cdt(padded, "taxicab" if metric == "city-block" else metric)
    return steps[1:-1, 1:-1].astype(np.uint16)


def guo_hall(image: Array, cycles: Literal[None]) -> Array:
    return skimage.morphology.thin(_binary(image))


def _correlated(image: Array, mask: Any, border: str) -> Array:
    mask = np.array(mask, float)
    middle = np.pad(mask, [(1 - side % 2, 0) for side in mask.shape])  # make even sides odd
    return ndimage.correlate(_floats(image), _for_channels(image, middle), mode=_mode(border))


def convolution(image: Array, mask: Array, turn: bool, normalise: bool, border: Border) -> Array:
    sums = _correlated(image, mask[::-1, ::-1] if turn else mask, border)
    return sums / mask.sum() if normalise else sums


def _derivative(mask: Array, image: Array, output: str, border: str) -> Array:
    gx, gy = (_correlated(_grey(image), one, border) for one in (mask, mask.T))
    return gx if output == "x" else gy if output == "y" else np.sqrt(gx * gx + gy * gy)


def sobel(image: Array, output: Literal["magnitude", "x", "y"], border: Border) -> Array:
    return _derivative(np.outer([1, 2, 1], [-1, 0, 1]), image, output, border)


def prewitt(image: Array, output: Literal["magnitude", "x", "y"], border: Border) -> Array:
    return _derivative(np.outer([1, 1, 1], [-1, 0, 1]), image, output, border)


def laplacian(image: Array, border: Border) -> Array:
    return _correlated(_grey(image), [[0, 1, 0], [1, -4, 1], [0, 1, 0]], border)


def rank_filter(image: Array, size: int, rank: int, border: Border) -> Array:
    cells = np.pad(np.ones((size, size), bool), (1 - size % 2, 0))
    return _order_filter(
        lambda f, **how: ndimage.rank_filter(f, rank - 1, **how), image, cells, _mode(border)
    )


def median(image: Array, size: int, border: Border) -> Array:
    return rank_filter(image, size, (size * size + 1) // 2, border)


def _rounded(values: Array, image: Array) -> Array:
    if image.dtype == bool:
        return values
    return (values if image.dtype.kind == "f" else np.floor(values + 0.5)).astype(image.dtype)


def mean(image: Array, size: int, border: Border) -> Array:
    return _rounded(_correlated(image, np.ones((size, size)), border) / size**2, image)


def gaussian(image: Array, sigma: float, border: Border) -> Array:
    radius = int(np.ceil(4 * sigma))
    blurred = ndimage.gaussian_filter(_floats(image), sigma, mode=_mode(border), radius=radius, axes=(0, 1))
    return _rounded(blurred, image)


def show(picture: Array) -> Any:
    values = np.nan_to_num(picture.astype(float), posinf=0, neginf=0)
    low, high = min(values.min(), 0), 255 if picture.dtype == np.uint8 else max(values.max(), 1e-9)
    shown = PIL.Image.fromarray((255 * (values - low) / (high - low)).astype(np.uint8))
    zoom = max(400 // max(shown.size), 1)
    return shown.resize((shown.width * zoom, shown.height * zoom), PIL.Image.Resampling.NEAREST)
