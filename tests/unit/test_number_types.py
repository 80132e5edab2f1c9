"""Morphology at the ends of each number type: 64 bits, the white of floats, and their rounding."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal

import morpholab as ml

INTEGERS = st.sampled_from(["int8", "uint8", "int16", "uint32", "int64", "uint64"])


def test_extrema_of_64_bits():
    assert ml.grid_text(ml.regional_minima(np.uint64([[9, 1, 9]]))) == "010"
    assert ml.grid_text(ml.h_maxima(np.int64([[0, 5, 0, 1, 0, 3, 0]]) + 2**60, 2)) == "0100010"
    ends = np.int64([[-(2**63), 2**63 - 1, 2**63 - 3, 2**63 - 2]])
    assert ml.h_maxima(ends, 2, result="residue").tolist() == [[0, 2, 0, 1]]
    assert ml.grid_text(ml.threshold(ends, level=2**63 - 2)) == "0101"


@given(arrays(INTEGERS, (1, 3)), arrays(INTEGERS, (1, 3)))
def test_a_difference_is_exact_or_rounded_once(first, second):
    found, exact = ml.difference(first, second), first.astype(object) - second.astype(object)
    assert found.tolist() == (exact.astype(float) if found.dtype.kind == "f" else exact).tolist()


def test_signed_and_unsigned_pictures_combine_exactly():
    signed, unsigned = np.int64([[2**60 + 1, 3]]), np.uint64([[2**60, 2**63 + 1]])
    assert ml.union(signed, unsigned).tolist() == [[2**60 + 1, 2**63 + 1]]
    assert ml.reconstruction(signed, unsigned).tolist() == [[2**60, 2**60]]


def test_white_follows_the_values():
    assert ml.complement(ml.sobel(np.uint8([[0, 0, 50, 50]]))).tolist() == [[255, 55, 55, 255]]
    assert ml.complement(np.array([[0, 0.25]])).tolist() == [[1, 0.75]]
    assert ml.erosion(np.array([[90.0, 64, 200]]), "111", border="object").tolist() == [[64, 64, 64]]
    assert ml.dilation(np.array([[90.0, 64, 200]]), "111", border="object").tolist() == [[255, 200, 255]]


@pytest.mark.parametrize("row", [np.int8([100] * 3), np.int16([1000] * 3), np.float32([1.5] * 3)])
def test_an_object_beyond_the_frame_never_erodes(row):
    for operation in (ml.erosion, ml.opening):
        assert_array_equal(operation(row[None], "111", border="object"), row[None], strict=True)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("unit", [0.1, 1 / 255, 1e-12, 1e7 / 3])
def test_rounding_breaks_no_tie(dtype, unit):
    def scaled(levels):
        return (np.array([levels]) * unit).astype(dtype)

    ramp = scaled(range(40))
    assert_array_equal(ml.toggle_contrast(ramp, "111"), ramp)
    assert not ml.morphological_laplacian(ramp, "111")[0, 1:-1].any()
    for low in range(20):
        peaks = scaled([low, low + 2, low, low + 1, low, low + 5])
        assert ml.grid_text(ml.h_maxima(peaks, 2 * unit)) == "010001"
        assert ml.grid_text(ml.texture_segmentation(scaled([low, low + 1, low + 2]), 0, 0)) == "100"


def test_a_granulometry_sums_what_stays_defined():
    row = np.array([[np.nan, 1, 1, 1, 1, 5, 1, 1]])
    assert ml.granulometry(row, 0, 1, 1)["sum"].tolist() == [9, 5]


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: ml.global_closing(ml.grid("101"), 1, mid=50), "mid"),
        (lambda: ml.complement(ml.grid("10"), white=7), "white"),
        (lambda: ml.erosion(np.uint8([[5]]), out_of_range="clip"), "out_of_range"),
        (lambda: ml.count_objects(np.int32([[5]]), connectivity=4), "connectivity"),
        (lambda: ml.douglas_peucker([(0, 0), (5, 5)], 9, vertices=2), "tolerance"),
    ],
)
def test_a_parameter_without_effect_is_named(call, name):
    with ml.collect_notes() as notes:
        call()
    assert notes[0].startswith(f"{name} has no effect")


def test_a_large_whole_parameter_is_not_rounded():
    peaks = np.int64([[0, 2**60 + 1, 0, 2**60, 0]])
    assert ml.grid_text(ml.h_maxima(peaks, 2**60 + 1)) == "01000"
