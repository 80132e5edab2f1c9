"""The benchmark's pictures, 1024 × 1024 each; a `large_` one is ten of them."""

from functools import cache

import numpy as np
import skimage.data

import morpholab as ml
from morpholab.core.images import Array
from tools.samples.examples import COIN_MASK

SIDE = 1024


def colour() -> Array:
    return np.array(skimage.data.retina()[194 : 194 + SIDE, 194 : 194 + SIDE])


def photo() -> Array:
    return ml.to_grey(colour())


def coins() -> Array:
    mask = ml.run({"format": 1, "steps": COIN_MASK}, skimage.data.coins()).image
    return np.tile(mask, (4, 3))[:SIDE, :SIDE]


def scan() -> Array:
    """A printed page, enlarged to about 300 dpi."""
    ink = ml.threshold(ml.resize(skimage.data.page(), 3), method="sauvola", window=45, objects="dark")
    return np.tile(ink, (2, 1))[:SIDE, :SIDE].copy()


def spiral() -> Array:
    """One track, 4 pixels wide and about 130,000 long, which starts at the top left."""
    image = np.zeros((SIDE, SIDE), dtype=np.bool_)
    for near in range(0, SIDE // 2 - 8, 8):
        far = SIDE - near
        image[near : near + 4, max(near - 8, 0) : far] = image[near:far, far - 4 : far] = True
        image[far - 4 : far, near:far] = image[near + 8 : far, near : near + 4] = True
    return image


@cache
def all_pictures() -> dict[str, Array]:
    """Each with `NAME_marker`: a grid of points on it, or for a spiral only its outer end."""
    pictures = {"photo": photo(), "colour": colour(), "coins": coins(), "scan": scan(), "spiral": spiral()}
    pictures["grey_spiral"] = np.where(spiral(), 128 + photo() // 2, photo() // 4)
    markers = {}
    for name, picture in pictures.items():
        every = SIDE if "spiral" in name else 40
        markers[f"{name}_marker"] = marker = np.zeros_like(picture)
        marker[::every, ::every] = picture[::every, ::every]
    markers["photo_markers"] = markers["photo_marker"] > 0
    pictures["edges"] = ml.canny(np.tile(skimage.data.camera(), (2, 2)), low=60, high=120)
    return (
        pictures | markers | {f"large_{name}": np.tile(pictures[name], (2, 5)) for name in ("photo", "scan")}
    )
