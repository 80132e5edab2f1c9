"""Label pictures: how they are recognised, and that each label stays one object."""

import numpy as np
import pytest
import skimage.data
import skimage.measure
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab.core import strips
from morpholab.kernels import components
from morpholab.teaching.laws import check_laws
from tests.strategies import blobs

CELLS = [[1, 1, 2, 2, 3, 3, 0, 4]]


@st.composite
def touching(draw):
    """Objects cut into bands, so that labels touch; numbered in no order, with gaps."""
    mask = draw(blobs())
    bands = ndimage.label(mask)[0] * 5 + np.indices(mask.shape)[1] // 4
    return (np.random.default_rng(0).permutation(1000)[bands] + 1).astype(np.int32) * mask


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.int64, np.uint64])
def test_plain_labels_are_counted_in_any_integer_type(dtype):
    cells = np.array(CELLS, dtype)
    with ml.collect_notes() as notes:
        assert ml.count_objects(cells) == 4
    assert notes == ["The values 1 to 4 are treated as labels: each value is one object."]
    assert ml.region_table(cells)["area"].tolist() == [2, 2, 2, 1]
    assert ml.watershed(np.zeros(cells.shape), cells)[0, :6].tolist() == CELLS[0][:6]


def test_real_labels_are_recognised():
    labels = ml.split_touching(ml.fill_holes(ml.opening(skimage.data.coins() > 120)))
    assert ml.count_objects(labels.astype(np.uint16)) == labels.max() > 20


@pytest.mark.parametrize(
    ("picture", "may_be_labels"),
    [
        (skimage.data.coins(), False),
        (skimage.data.coins() // 64, True),
        (np.uint8([[0, 255, 255, 0, 255]]), False),
        (np.uint8([[85, 85, 0, 170, 170]]), True),
        (np.uint8([[0, 1, 1, 2, 2, 3, 3]]), True),
        (np.pad(np.pad(np.full((2, 2), 2, np.uint8), 1, constant_values=1), 1), True),
        (np.uint8([[3, 0, 1], [5, 0, 4], [2, 0, 6]]), False),
        (np.uint8([[1, 1, 0, 2, 2, 0, 1]]), True),
        (np.float64(CELLS), False),
    ],
    ids=["photograph", "posterised", "mask", "drawing", "ramp", "hill", "typed", "in two pieces", "floats"],
)
def test_what_may_be_grey_levels_is_refused_with_both_remedies(picture, may_be_labels):
    with pytest.raises(ml.MorpholabError, match=r"Add a threshold step.*as_labels") as caught:
        ml.count_objects(picture)
    assert (caught.value.remedy, caught.value.may_be_labels) == ("threshold", may_be_labels)


def test_a_binary_operation_also_says_that_its_input_may_be_labels():
    with pytest.raises(ml.MorpholabError, match="as_labels"):
        ml.thinning(np.uint8(CELLS))


def test_as_labels():
    assert_array_equal(ml.as_labels(np.float32([[7, 0, 30]])), np.int32([[7, 0, 30]]), strict=True)
    assert ml.as_labels(np.uint64([[2**63 + 1, 0, 2**63, 5]])).tolist() == [[3, 0, 2, 1]]
    assert ml.as_labels(np.uint8([[[9, 0, 0], [0, 0, 0], [0, 9, 0], [9, 0, 0]]])).tolist() == [[2, 0, 1, 2]]
    for value in (0.5, np.nan, np.inf):
        with pytest.raises(ml.MorpholabError, match="whole numbers"):
            ml.as_labels([[value]])


def test_no_object_grows_in_an_area_opening():
    assert ml.area_opening(np.int32([[1, 1, 1, 5, 0, 2]]), 2).tolist() == [[1, 1, 1, 0, 0, 0]]


@given(touching(), st.integers(1, 9))
def test_whole_object_filters_take_each_label_by_itself(labels, area):
    opened, rebuilt = np.zeros((2, *labels.shape), np.int32)
    for name in np.unique(labels):
        own = labels == name
        opened[own] = name * (own.sum() >= area)
        rebuilt[own] = name * ndimage.binary_erosion(own, np.ones((3, 3)), border_value=1).any()
    assert_array_equal(ml.area_opening(labels, area), opened, strict=True)
    assert_array_equal(ml.opening_by_reconstruction(labels, "square:3"), rebuilt, strict=True)


def test_no_law_is_said_to_fail_on_labels():
    labels = np.int32([[1, 1, 1, 5, 0, 2, 2, 0, 2]]).repeat(9, axis=0).repeat(3, axis=1)
    for op in ("area_opening", "area_closing", "opening_by_reconstruction", "closing_by_reconstruction"):
        assert not any(one.difference.count for one in check_laws(op, labels) if one.is_law)


def test_an_area_closing_fills_holes_and_changes_no_object():
    labels = np.int32([[5, 0, 5, 1, 5, 0, 3, 0, 0, 3]])
    assert ml.area_closing(labels, 2).tolist() == [[5, 5, 5, 1, 5, 0, 3, 0, 0, 3]]


def test_grey_morphology_says_that_it_takes_labels_as_numbers():
    with ml.collect_notes() as notes:
        ml.morphological_smoothing(np.int32(CELLS))
    assert [note[:33] for note in notes] == ["Labels are treated as grey levels"]


@given(touching(), st.sampled_from([4, 8]), st.integers(1, 30))
def test_the_size_of_a_strip_changes_no_count_and_no_measure(labels, connectivity, pixels):
    mask, values = labels % 3 > 0, np.arange(labels.size).reshape(labels.shape) ** 2
    whole = ml.region_table(labels, values)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(strips, "STRIP_PIXELS", pixels)
        patch.setattr(components, "_COUNTED_AT_ONCE", pixels)
        count, table = ml.count_objects(mask, connectivity=connectivity), ml.region_table(labels, values)
    assert count == skimage.measure.label(mask, connectivity=connectivity // 4).max()
    assert_allclose(table["mean"], [values[labels == name].mean() for name in table["label"]])
    assert table.to_json() == whole.to_json()


def test_no_shape_is_rounder_than_a_circle():
    assert ml.region_table(ml.grid("10111/00111/00111"))["circularity"].tolist() == [1, 1]
    assert ml.region_table(ml.grid("1" * 20))["circularity"][0] < 0.3
