"""The algebra of morphology, on awkward pictures and elements."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import morpholab as ml
from tests.strategies import BORDERS, FORMS, binaries, elements, non_flat_elements, pictures

# A wide empty margin stands in for the unbounded plane between one call and the next.
sets = binaries(st.just((6, 7))).map(lambda image: np.pad(image, 13))
small = elements(side=3, stray=1)


def from_offsets(offsets):
    cells = np.zeros((15, 15))
    cells[tuple(np.transpose(list(offsets)) + 7)] = 1
    return ml.Element(cells)


@given(sets, sets, small)
def test_increasing_in_the_picture(x, y, b):
    assert (ml.dilation(x, b) <= ml.dilation(x | y, b)).all()
    assert (ml.erosion(x, b) <= ml.erosion(x | y, b)).all()


@given(sets, small, small)
def test_union_of_elements(x, b, c):
    both = from_offsets([*b.offsets, *c.offsets])
    assert_array_equal(ml.dilation(x, both), ml.union(ml.dilation(x, b), ml.dilation(x, c)))
    assert_array_equal(ml.erosion(x, both), ml.intersection(ml.erosion(x, b), ml.erosion(x, c)))
    assert (ml.dilation(x, b) <= ml.dilation(x, both)).all()
    assert (ml.erosion(x, b) >= ml.erosion(x, both)).all()


@given(sets, sets, small)
def test_erosion_distributes_over_intersection(x, y, b):
    assert_array_equal(ml.erosion(x & y, b), ml.erosion(x, b) & ml.erosion(y, b))


@given(sets, small, small)
def test_chain_rule(x, b, c):
    summed = from_offsets(p + q for p in b.offsets for q in c.offsets)
    assert_array_equal(ml.dilation(ml.dilation(x, b), c), ml.dilation(x, summed))
    assert_array_equal(ml.erosion(ml.erosion(x, b), c), ml.erosion(x, summed))


@given(sets, small)
def test_absorption(x, b):
    assert_array_equal(ml.dilation(ml.closing(x, b), b), ml.dilation(x, b))
    assert_array_equal(ml.erosion(ml.opening(x, b), b), ml.erosion(x, b))


@given(pictures(), elements(side=12), st.integers(1, 2), st.sampled_from(BORDERS))
def test_ordering(image, b, depth, border):
    assert (ml.opening(image, b, depth=depth, border=border) <= image).all()
    assert (ml.closing(image, b, depth=depth, border=border) >= image).all()


@given(pictures(FORMS[1:]), non_flat_elements() | st.just("ball:2.5"))
def test_ordering_with_heights(image, b):
    assert (ml.opening(image, b) <= image).all()
    assert (ml.closing(image, b) >= image).all()


@pytest.mark.parametrize("function", [ml.opening, ml.closing])
@given(pictures(), elements(side=12))
def test_idempotence(function, image, b):
    once = function(image, b)
    assert_array_equal(function(once, b), once)


@pytest.mark.parametrize(("function", "dual"), [(ml.erosion, ml.dilation), (ml.closing, ml.opening)])
@given(pictures(["bool", "uint8", "uint16", "colour"]), elements())
def test_duality(function, dual, image, b):
    border = "object" if image.dtype == bool else "default"  # the complement is 1 outside the frame
    expected = dual(ml.complement(image), b.reflected, border=border)
    assert_array_equal(ml.complement(function(image, b)), expected)
