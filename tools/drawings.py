"""The sample pictures that we generate. Each is the same at every build."""

import numpy as np
import PIL.Image
import PIL.ImageDraw
import PIL.ImageFont

import morpholab as ml
from morpholab.core.images import Array


def _speckled(image: Array, share: float) -> Array:
    return np.asarray(image ^ (np.random.default_rng(1).random(image.shape) < share))


def homework() -> Array:
    return ml.grid(
        "000000000000/011110000000/011110000100/011111111000/011110011100/"
        "000000011110/000100011110/000000011110/000000000000"
    )


def shapes() -> Array:
    picture = PIL.Image.new("1", (360, 260))
    pen = PIL.ImageDraw.Draw(picture)
    pen.rectangle((28, 30, 120, 110), fill=1)
    pen.ellipse((190, 22, 296, 128), fill=1)
    pen.ellipse((222, 54, 264, 96), fill=0)
    pen.line((120, 70, 192, 74), fill=1, width=2)
    pen.polygon([(40, 232), (96, 140), (152, 232)], fill=1)
    pen.rectangle((200, 176, 330, 200), fill=1)
    pen.rectangle((253, 146, 277, 238), fill=1)
    return _speckled(np.asarray(picture.convert("L")) > 0, share=0.03)


def broken_print() -> Array:
    """Dark letters with white scratches, as from a worn printer."""
    picture = PIL.Image.new("L", (520, 250), 255)
    lines = "Erosion shrinks,\ndilation grows,\nclosing mends."
    PIL.ImageDraw.Draw(picture).text((26, 18), lines, font=PIL.ImageFont.load_default(60), stroke_width=1)
    paper = np.asarray(picture) > 127
    paper[::9] = True
    return paper
