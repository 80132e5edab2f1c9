"""Operations in scikit-image and SciPy alone, for an exported script to quote. The package never runs them.

Each has an operation's name, and gives exactly its pixels for the parameters in its own signature. A
`Literal` lists the choices that it covers. An element is flat, with its origin in the very middle.
"""

from typing import Any, Literal

import numpy as np
import PIL.Image
import PIL.ImageOps
import skimage
from scipy import ndimage

Array = Any
Usual = Literal["replicate", "zero", "reflect", "mirror", "wrap"]


def read(path: str) -> Array:
    if path.endswith(".npy"):
        return np.load(path)
    picture = PIL.ImageOps.exif_transpose(PIL.Image.open(path))
    if picture.has_transparency_data:
        picture = PIL.Image.alpha_composite(
            PIL.Image.new("RGBA", picture.size, "white"), picture.convert("RGBA")
        )
    image = np.array(picture.convert("RGB") if picture.mode in ("P", "RGBA", "CMYK") else picture)
    return image[..., 0] if image.ndim == 3 and (image == image[..., :1]).all() else image


def write(path: str, image: Array, objects: str = "light") -> None:
    if path.endswith(".npy"):
        np.save(path, image)
    elif image.dtype == bool:
        PIL.Image.fromarray(image ^ (objects == "dark")).save(path)
    elif image.dtype in (np.uint8, np.uint16):
        PIL.Image.fromarray(image).save(path)
    else:
        raise SystemExit(f"The result is {image.dtype}, which a picture file would change. Save it as .npy.")


def _deep(image: Array, cells: Array) -> Array:
    """The same cells for each channel of a colour picture."""
    return cells[..., None] if image.ndim == 3 else cells


def _mode(border: str) -> str:
    return {"replicate": "nearest", "zero": "constant"}.get(border, border)


def _white(image: Array) -> float:
    return np.inf if image.dtype.kind == "f" else np.iinfo(image.dtype).max


def _minus(first: Array, second: Array) -> Array:
    if first.dtype == bool:
        return first & ~second
    return (
        first - second if first.dtype.kind == "f" or (first >= second).all() else first.astype(float) - second
    )


def erosion(image: Array, element: Array) -> Array:
    if image.dtype == bool:  # outside the frame is background
        return ndimage.binary_erosion(image, element)
    return ndimage.grey_erosion(image, footprint=_deep(image, element), mode="constant", cval=_white(image))


def dilation(image: Array, element: Array) -> Array:
    if image.dtype == bool:
        return ndimage.binary_dilation(image, element)
    black = -np.inf if image.dtype.kind == "f" else 0
    return ndimage.grey_dilation(image, footprint=_deep(image, element), mode="constant", cval=black)


def _unbounded(image: Array, element: Array, first: Any, second: Any) -> Array:
    """Two passes. Between them, a binary picture's objects may reach beyond the frame."""
    margin = max(element.shape) if image.dtype == bool else 0
    result = second(first(np.pad(image, margin), element), element)
    return result[margin : margin + image.shape[0], margin : margin + image.shape[1]]


def opening(image: Array, element: Array) -> Array:
    return _unbounded(image, element, erosion, dilation)


def closing(image: Array, element: Array) -> Array:
    return _unbounded(image, element, dilation, erosion)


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
    """In the template, -1 is "either"."""
    margin = max(template.shape)
    found = ndimage.binary_hit_or_miss(np.pad(image, margin), template == 1, template == 0)
    return found[margin:-margin, margin:-margin]


def union(image: Array, other: Array) -> Array:
    return np.maximum(image, other)


def intersection(image: Array, other: Array) -> Array:
    return np.minimum(image, other)


def difference(image: Array, other: Array) -> Array:
    return _minus(image, other)


def complement(image: Array) -> Array:
    return skimage.util.invert(image)


def reflect(image: Array, flip: str) -> Array:
    return np.flip(image, {"both": (0, 1), "horizontal": (1,), "vertical": (0,)}[flip])


def apply_mask(image: Array, mask: Array) -> Array:
    return image * _deep(image, mask)


def to_grey(image: Array) -> Array:
    """By ITU-R BT.601; scikit-image's rgb2gray has other weights."""
    if image.ndim == 2:
        return image * np.uint8(255) if image.dtype == bool else image
    grey = image @ np.array([299.0, 587, 114]) / 1000
    return (grey if image.dtype.kind == "f" else np.floor(grey + 0.5)).astype(image.dtype)


def threshold(image: Array, method: Literal["otsu", "manual"], level: float | None, objects: str) -> Array:
    if method == "manual":
        light = image >= np.float64((float(image.min()) + float(image.max())) / 2 if level is None else level)
    else:
        levels, counts = np.unique(image, return_counts=True)
        if len(levels) < 2:
            return np.zeros(image.shape, bool)
        light = image > skimage.filters.threshold_otsu(hist=(counts, levels.astype(float)))
    return light if objects == "light" else ~light


def _neighbours(connectivity: int) -> Array:
    return ndimage.generate_binary_structure(2, connectivity // 4)


def label(image: Array, connectivity: int) -> Array:
    return ndimage.label(image, _neighbours(connectivity))[0]


def count_objects(image: Array, connectivity: int) -> int:
    if image.dtype == np.int32:  # labelled already
        return len(np.unique(image[image > 0]))
    return int(label(image, connectivity).max())


def fill_holes(image: Array, connectivity: int) -> Array:
    return ndimage.binary_fill_holes(image, _neighbours(connectivity))


def clear_border(image: Array, connectivity: int) -> Array:
    labels = label(image, connectivity) if image.dtype == bool else image
    return image * ~np.isin(labels, np.r_[labels[0], labels[-1], labels[:, 0], labels[:, -1]])


def distance_map(image: Array, metric: str) -> Array:
    padded = np.pad(image, 1)  # outside the frame is background
    if metric == "euclidean":
        return ndimage.distance_transform_edt(padded)[1:-1, 1:-1]
    steps = ndimage.distance_transform_cdt(padded, "taxicab" if metric == "city-block" else metric)
    return steps[1:-1, 1:-1].astype(np.uint16)


def guo_hall(image: Array, cycles: Literal[None]) -> Array:
    return skimage.morphology.thin(image)


def _correlated(image: Array, mask: Any, border: str) -> Array:
    mask = np.array(mask, float)
    middle = np.pad(mask, [(1 - side % 2, 0) for side in mask.shape])  # an even side's centre comes earlier
    return ndimage.correlate(image.astype(float), _deep(image, middle), mode=_mode(border))


def convolution(image: Array, mask: Array, turn: bool, normalise: bool, border: Usual) -> Array:
    sums = _correlated(image, mask[::-1, ::-1] if turn else mask, border)
    return sums / mask.sum() if normalise else sums


def _derivative(derive: Any, image: Array, output: str, border: str) -> Array:
    gy, gx = (derive(image.astype(float), axis, mode=_mode(border)) for axis in (0, 1))
    return gx if output == "x" else gy if output == "y" else np.sqrt(gx * gx + gy * gy)


def sobel(image: Array, output: Literal["magnitude", "x", "y"], border: Usual) -> Array:
    return _derivative(ndimage.sobel, image, output, border)


def prewitt(image: Array, output: Literal["magnitude", "x", "y"], border: Usual) -> Array:
    return _derivative(ndimage.prewitt, image, output, border)


def laplacian(image: Array, border: Usual) -> Array:
    return ndimage.laplace(image.astype(float), mode=_mode(border))


def rank_filter(image: Array, size: int, rank: int, border: Usual) -> Array:
    cells = np.pad(np.ones((size, size), bool), (1 - size % 2, 0))
    return ndimage.rank_filter(image, rank - 1, footprint=_deep(image, cells), mode=_mode(border))


def median(image: Array, size: int, border: Usual) -> Array:
    return rank_filter(image, size, (size * size + 1) // 2, border)


def _rounded(values: Array, image: Array) -> Array:
    if image.dtype == bool:
        return values
    return (values if image.dtype.kind == "f" else np.floor(values + 0.5)).astype(image.dtype)


def mean(image: Array, size: int, border: Usual) -> Array:
    return _rounded(_correlated(image, np.ones((size, size)), border) / size**2, image)


def gaussian(image: Array, sigma: float, border: Usual) -> Array:
    radius = int(np.ceil(4 * sigma))
    blurred = ndimage.gaussian_filter(
        image.astype(float), sigma, mode=_mode(border), radius=radius, axes=(0, 1)
    )
    return _rounded(blurred, image)
