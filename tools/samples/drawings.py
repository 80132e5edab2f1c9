"""The sample pictures that we generate. Each is the same at every build.

Where a test needs to know what a job should find, a function gives that part of the picture by itself.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import PIL.Image
import PIL.ImageDraw
import PIL.ImageFont
import skimage.data
from scipy import ndimage

import morpholab as ml
from morpholab.core.images import Array


@contextmanager
def _drawing_on(ink: Array) -> Iterator[PIL.ImageDraw.ImageDraw]:
    """A pen, in (x, y), that sets pixels of a binary picture with fill=1 and clears them with fill=0."""
    picture = PIL.Image.fromarray(ink.astype(np.uint8))
    pen = PIL.ImageDraw.Draw(picture)
    pen.fontmode = "1"
    yield pen
    ink[:] = np.asarray(picture) > 0


def _blank(rows: int, columns: int) -> Array:
    return np.zeros((rows, columns), dtype=np.bool_)


def _noise(shape: tuple[int, ...], blur: float | tuple[float, float] = 0, seed: int = 1) -> Array:
    """With standard deviation 1."""
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), blur)
    return np.asarray(noise / noise.std())


def _speckled(image: Array) -> Array:
    return np.asarray(image ^ (_noise(image.shape) > 1.9))


def _photographed(brightness: Array, grain: float) -> Array:
    return np.asarray(np.clip(brightness + grain * _noise(brightness.shape, seed=9), 0, 255), dtype=np.uint8)


def _discs(shape: tuple[int, int], discs: Sequence[tuple[Any, Any, float]]) -> Array:
    row, column = np.indices(shape)
    return np.asarray(np.any([np.hypot(row - r, column - c) <= radius for r, c, radius in discs], axis=0))


def homework() -> Array:
    return ml.grid(
        "000000000000/011110000000/011110000100/011111111000/011110011100/"
        "000000011110/000100011110/000000011110/000000000000"
    )


def shapes() -> Array:
    with _drawing_on(ink := _blank(260, 360)) as pen:
        pen.rectangle((28, 30, 120, 110), fill=1)
        pen.ellipse((190, 22, 296, 128), fill=1)
        pen.ellipse((222, 54, 264, 96), fill=0)
        pen.line((120, 70, 192, 74), fill=1, width=2)
        pen.polygon([(40, 232), (96, 140), (152, 232)], fill=1)
        pen.rectangle((200, 176, 330, 200), fill=1)
        pen.rectangle((253, 146, 277, 238), fill=1)
    return _speckled(ink)


def letters() -> Array:
    with _drawing_on(ink := _blank(330, 440)) as pen:
        for row, word in enumerate(("ERODE", "DILATE", "CLOSE")):
            for column, letter in enumerate(word):
                font = PIL.ImageFont.load_default(74)
                pen.text((50 + 68 * column, 65 + 100 * row), letter, 1, font, anchor="mm")
    return ink


def broken_print() -> Array:
    """Dark letters with white scratches, as from a worn printer."""
    paper = ~letters()
    paper[::11] = True
    return paper


def notes() -> Array:
    tune = [(4, 2, 0, 2, 4, 4, 4, 6, 8, 7), (1, 3, 5, 7, 6, 4, 2, 3, 1, 0)]
    with _drawing_on(ink := _blank(300, 440)) as pen:
        for top, pitches in zip((60, 190), tune, strict=True):
            for beat, pitch in enumerate(pitches):
                x, y = 50 + 38 * beat, top + 48 - 6 * pitch
                pen.ellipse((x - 8, y - 5, x + 8, y + 6), fill=1)
                stem, tip = (x + 7, y - 40) if pitch < 4 else (x - 8, y + 40)
                pen.rectangle((stem, min(y, tip), stem + 1, max(y, tip)), fill=1)
    return ink


def music() -> Array:
    ink = notes()
    for top in (60, 190):
        for line in range(5):
            ink[top + 12 * line : top + 12 * line + 2, 15:425] = True
    return np.asarray(~ink)


def ridges() -> Array:
    row, column = np.indices((360, 300))
    whorl = np.hypot((row - 165) / 1.25, column - 150) + 2.5 * _noise((360, 300), 28)
    phase = whorl / 2.2 + np.arctan2(row - 90, column - 100) - np.arctan2(row - 260, column - 200)
    return np.asarray((np.sin(phase) > 0) & (np.hypot((row - 180) / 170, (column - 150) / 135) < 1))


def fingerprint() -> Array:
    return np.asarray(~_speckled(ridges()))


def tracks() -> Array:
    with _drawing_on(copper := _blank(300, 400)) as pen:
        for n in range(6):
            y, bend = 35 + 38 * n, 230 - 18 * n
            pen.line([(40, y), (bend, y), (bend + 36, y + 36), (360, y + 36)], fill=1, width=9, joint="curve")
            for x, pad in ((40, y), (360, y + 36)):
                pen.circle((x, pad), 12, fill=1)
                pen.circle((x, pad), 5, fill=0)
    return copper


def circuit_board() -> Array:
    with _drawing_on(copper := tracks()) as pen:
        pen.line((95, 0, 120, 300), fill=0, width=2)
        pen.line((325, 60, 300, 200), fill=0, width=2)
    return _photographed(ndimage.gaussian_filter(50 + 140.0 * copper, 0.6), 7)


def linked_objects() -> Array:
    centres = [(60, 60), (170, 50), (290, 70), (300, 190), (180, 170), (65, 195)]
    with _drawing_on(ink := _blank(260, 360)) as pen:
        pen.line(centres, fill=1, width=2)
        for n, centre in enumerate(centres):
            pen.regular_polygon((centre, 38), 4 + n % 3, rotation=15 * n, fill=1)
    return ink


def ragged_horse() -> Array:
    horse = ~skimage.data.horse()
    rim = horse & ~ml.erosion(horse, "disk:4")
    return np.asarray(~(horse & ~(rim & (_noise(horse.shape, 0.8) > 0.45))))


def squares() -> Array:
    image = _blank(300, 400)
    for row, (side, count) in enumerate(((5, 16), (9, 12), (13, 9), (25, 6), (50, 3))):
        for n in range(count):
            top, left = 20 + 28 * row + 5 * row**2, 25 + 360 * n // count
            image[top : top + side, left : left + side] = True
    return image


def bones() -> Array:
    with _drawing_on(ink := _blank(300, 400)) as pen:
        pen.line((120, 110, 175, 135), fill=1, width=10)
        pen.polygon([(240, 180), (275, 168), (262, 205)], fill=1)
        pen.ellipse((160, 195, 178, 208), fill=1)
        pen.line((260, 95, 280, 125), fill=1, width=8)
    return ink


def x_ray() -> Array:
    row, column = np.indices((300, 400))
    fillet = np.hypot((row - 150) / 115, (column - 200) / 170) + 0.04 * _noise((300, 400), 20) < 1
    flesh = ndimage.gaussian_filter(fillet * 1.0, 7) * (125 + 7 * _noise((300, 400), 5, seed=2))
    return _photographed(20 + flesh + ndimage.gaussian_filter(85.0 * bones(), 0.8), 13)


def outlines() -> Array:
    with _drawing_on(ink := _blank(260, 360)) as pen:
        pen.circle((90, 90), 60, outline=1, width=2)
        pen.rectangle((200, 35, 325, 125), outline=1, width=2)
        pen.line([(35, 220), (110, 185), (190, 230), (260, 170), (330, 215)], fill=1, width=2)
    return ink


def broken_lines() -> Array:
    ink = outlines()
    for gap in range(3):
        ink[:, 60 + gap :: 45] = ink[75 + gap] = False
    return np.asarray(~ink)


def insect() -> Array:
    with _drawing_on(ink := _blank(300, 400)) as pen:
        pen.ellipse((165, 125, 265, 175), fill=1)
        pen.circle((152, 150), 18, fill=1)
        for x, lean in ((180, -25), (205, 0), (230, 30)):
            for side in (-1, 1):
                pen.line([(x, 150), (x + lean // 2, 150 + 42 * side), (x + lean, 150 + 62 * side)], 1, 5)
    return ink


def leaf() -> Array:
    row, column = np.indices((300, 400))
    veins = np.exp(-((np.sin((column - 0.9 * np.abs(row - 60)) / 22) * 12) ** 2))
    shade = 14 * _noise((300, 400), 14) + 12 * veins
    tint = np.array([70, 128, 52]) + insect()[..., None] * np.array([19, -15, 19])
    return _photographed(tint + shade[..., None], 5)


def scratches() -> Array:
    with _drawing_on(ink := _blank(300, 400)) as pen:
        pen.line((50, 60, 210, 130), fill=1, width=2)
        pen.arc((150, 150, 420, 380), 200, 290, fill=1, width=2)
        pen.line((300, 30, 330, 120), fill=1, width=2)
    return ink


def metal() -> Array:
    row, column = np.indices((300, 400))
    sheen = 70 + 110 * np.exp(-(((column + 0.4 * row - 260) / 130) ** 2))
    return _photographed(sheen + 3 * _noise((300, 400), (0.5, 25)) + 42 * scratches(), 2)


def texture_border(row: Any) -> Any:
    """The column at which the large blobs begin."""
    return 200 + 35 * np.sin(row / 60)


def textures() -> Array:
    rng = np.random.default_rng(4)
    blobs = [
        (r + rng.uniform(-2, 2), c + rng.uniform(-2, 2), radius)
        for pitch, radius, side in ((17, 4, -1), (33, 12, 1))
        for n, r in enumerate(range(0, 320, pitch))
        for c in range(n % 2 * pitch // 2, 430, pitch)
        if side * (c - texture_border(r)) > 8
    ]
    return _photographed(ndimage.gaussian_filter(205 - 150.0 * _discs((300, 400), blobs), 0.8), 5)


def counters() -> Array:
    """Nine discs of radius 7, seven of 10 and four of 13."""
    rng = np.random.default_rng(2)
    radii = rng.permutation([7.2] * 9 + [10.2] * 7 + [13.2] * 4)
    discs = [
        (26 + 42 * (n // 5) + rng.integers(-4, 5), 28 + 46 * (n % 5) + rng.integers(-5, 6), r)
        for n, r in enumerate(radii)
    ]
    return _photographed(45 + 150.0 * _discs((180, 240), discs), 4)


def cells() -> Array:
    """Fourteen discs, most of them overlapping."""
    discs = [
        (60, 60, 30),
        (78, 108, 27),
        (52, 152, 25),
        (70, 250, 33),
        (112, 290, 28),
        (62, 335, 24),
        (170, 70, 26),
    ]
    discs += [
        (205, 108, 31),
        (235, 60, 24),
        (165, 190, 22),
        (225, 235, 30),
        (200, 285, 29),
        (245, 322, 26),
        (258, 165, 20),
    ]
    return _discs((300, 400), discs)


def page(degrees: float = 0) -> Array:
    """A page of text, turned anticlockwise."""
    text = "erosion keeps what fits and dilation stamps the element on every pixel so opening removes specks"
    rng = np.random.default_rng(5)
    lines = [" ".join(rng.choice(text.split(), 12))[:50] for _ in range(15)]
    paper = PIL.Image.new("L", (640, 560), 245)
    PIL.ImageDraw.Draw(paper).text((70, 70), "\n".join(lines), 25, PIL.ImageFont.load_default(21), spacing=8)
    return np.array(paper.rotate(degrees, PIL.Image.Resampling.BICUBIC, fillcolor=245))


def tilted_page() -> Array:
    return page(-6)


def shaded_page() -> Array:
    row, column = np.indices((560, 640))
    return _photographed(page() * (0.25 + 0.75 * np.exp(-((np.hypot(row - 80, column - 560) / 420) ** 2))), 2)


def noisy_photo() -> Array:
    photo, chance = skimage.data.camera(), np.random.default_rng(3).random((512, 512))
    return np.where(chance < 0.1, 0, np.where(chance > 0.9, 255, photo))


def small_photo() -> Array:
    return np.array(skimage.data.camera()[70:230, 170:330])


def geometric_shapes() -> Array:
    """From top to bottom: triangle, parallelogram, ellipse, ellipse, triangle, parallelogram."""
    with _drawing_on(ink := _blank(300, 400)) as pen:
        pen.polygon([(30, 120), (60, 20), (135, 95)], fill=1)
        pen.polygon([(160, 110), (185, 30), (265, 40), (240, 120)], fill=1)
        pen.ellipse((290, 45, 385, 110), fill=1)
        pen.circle((75, 210), 50, fill=1)
        pen.polygon([(150, 275), (255, 170), (260, 255)], fill=1)
        pen.polygon([(325, 180), (380, 215), (345, 280), (290, 245)], fill=1)
    return ink


def straight_lines() -> Array:
    with _drawing_on(ink := _blank(300, 400)) as pen:
        for ends in ((20, 40, 380, 110), (60, 280, 330, 15), (250, 10, 290, 290)):
            pen.line(ends, fill=1)
    return np.asarray(ink & (_noise(ink.shape, 3) > -0.8) | (_noise(ink.shape, seed=2) > 2.6))
