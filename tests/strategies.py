"""Small pictures and elements, awkward ones above all."""

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import ndimage

import morpholab as ml

BORDERS = ["default", "background", "object", "ignore", "replicate", "reflect", "mirror", "wrap"]
FORMS = ["bool", "uint8", "uint16", "float32", "float64", "colour"]

shapes = st.tuples(st.integers(1, 8), st.integers(1, 9))


def random_picture(form, shape, seed):
    rng = np.random.default_rng(seed)
    if form == "bool":
        return rng.random(shape) < 0.6
    if form == "labels":
        return rng.integers(0, 4, shape, dtype=np.int32)
    if form == "colour":
        return rng.integers(0, 256, (*shape, 3), dtype=np.uint8)
    if form.startswith("float"):
        return rng.random(shape).astype(form)
    return rng.integers(0, np.iinfo(form).max, shape, dtype=form, endpoint=True)


@st.composite
def pictures(draw, forms=FORMS, shape=shapes):
    picture = random_picture(draw(st.sampled_from(forms)), draw(shape), draw(st.integers(0, 2**16)))
    plain = draw(st.sampled_from([None] * 8 + [0, 1]))
    return picture if plain is None else np.full_like(picture, plain)


def binaries(shape=shapes):
    return pictures(["bool"], shape)


@st.composite
def elements(draw, side=5, stray=2):
    """Any size, even or odd, with an origin that may be no member or lie `stray` cells off the grid."""
    shape = draw(st.tuples(st.integers(1, side), st.integers(1, side)))
    cells = draw(arrays(bool, shape).filter(np.any))
    origin = draw(st.none() | st.tuples(*(st.integers(-stray, n - 1 + stray) for n in shape)))
    return ml.Element(cells, origin)


@st.composite
def non_flat_elements(draw):
    flat = draw(elements(side=3, stray=1))
    heights = draw(arrays(float, flat.shape, elements=st.sampled_from([-2, -0.5, 1, 3, 7])))
    return ml.Element.from_heights(np.where(flat.members, heights, np.nan), flat.origin)


@st.composite
def blobs(draw, side=14):
    """Binary pictures from thin noise to thick shapes, with holes, nesting and contact with the frame."""
    shape = draw(st.tuples(st.integers(1, side), st.integers(1, side)))
    noise = np.random.default_rng(draw(st.integers(0, 2**16))).random(shape)
    smooth = ndimage.gaussian_filter(noise, draw(st.sampled_from([0, 0.7, 1.5])))
    return smooth >= np.quantile(smooth, draw(st.sampled_from([0.3, 0.1, 0.5, 0.7, 0])))


@st.composite
def reliefs(draw, count=1):
    """Grey pictures of one size and dtype, with few levels (so with plateaus) or many."""
    shape = draw(st.tuples(st.integers(3, 12), st.integers(3, 12)))
    form, few = draw(st.sampled_from(["uint8", "uint16", "float64"])), draw(st.booleans())
    made = [random_picture(form, shape, draw(st.integers(0, 2**16))) for _ in range(count)]
    return [(np.floor(one / (one.max() + 1.0) * 6) + 3).astype(form) if few else one for one in made]


PIECES = [*"0123456789 \n\t,;/.-+e[](){}\\&\"'=#x*@:%\0é", "null", "1e999", "[]", "{}", "true", "9" * 30]


def mutated(text, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(text) + 1)
        piece = chance.choice([*PIECES, "", "", text[chance.randrange(len(text) + 1) :][:8]])
        text = text[:start] + piece + text[start + chance.choice([0, 0, 1, 1, 3]) :]
    return text
