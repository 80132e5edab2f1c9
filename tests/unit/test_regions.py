import heapq
from itertools import count

import numpy as np
import pytest
import skimage.data
import skimage.measure
import skimage.morphology
import skimage.segmentation
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from tests.strategies import blobs, pictures, random_picture

STRUCTURES = {4: ndimage.generate_binary_structure(2, 1), 8: np.ones((3, 3))}
connectivities = st.sampled_from([4, 8])


@given(blobs(side=24), connectivities)
def test_labels_counts_and_euler_number_agree_with_scikit_image(image, connectivity):
    expected = skimage.measure.label(image, connectivity=connectivity // 4)
    assert_array_equal(ml.label(image, connectivity=connectivity), expected.astype(np.int32), strict=True)
    assert ml.count_objects(image, connectivity=connectivity) == expected.max()
    assert ml.count_objects(expected.astype(np.int32) * 1000) == expected.max()
    assert ml.euler_number(image, connectivity=connectivity) == skimage.measure.euler_number(
        image, connectivity // 4
    )


@settings(max_examples=200)
@given(blobs(side=33))
def test_levialdi_counts_what_labelling_counts(image):
    assert ml.levialdi_count(image) == ndimage.label(image, STRUCTURES[8])[1]


@given(blobs(), connectivities)
def test_filling_and_clearing_agree_with_the_libraries(image, connectivity):
    expected = ndimage.binary_fill_holes(image, STRUCTURES[connectivity])
    assert_array_equal(ml.fill_holes(image, connectivity=connectivity), expected)
    assert_array_equal(ml.clear_border(image), skimage.segmentation.clear_border(image))
    labels = skimage.measure.label(image).astype(np.int32)
    assert_array_equal(ml.clear_border(labels), skimage.segmentation.clear_border(labels), strict=True)


@pytest.mark.parametrize("function", [ml.fill_holes, ml.label, ml.convex_hull])
@given(blobs())
def test_the_fast_route_is_the_last_state_of_the_iteration(function, image):
    assert_array_equal(function(image), function(image, cycles=1000))


def test_hole_filling_pitfalls():
    assert_array_equal(ml.fill_holes(grid("11100/10100/11100/00000")), grid("11100/11100/11100/00000"))
    assert_array_equal(ml.fill_holes(grid("1010/1110/0000")), grid("1010/1110/0000"))


def test_seeds():
    rings = grid("11111111/10001010/11111111")
    assert ml.fill_holes(rings, seeds=[(1, 1)], cycles=1)[1].tolist() == [1, 1, 1, 0, 1, 0, 1, 0]
    with ml.collect_notes() as notes:
        assert ml.fill_holes(rings, seeds=[(1, 7)])[1].tolist() == [1, 0, 0, 0, 1, 0, 1, 1]
    assert "outside was flooded" in notes[0]
    assert ml.label(grid("1101011"), seeds=[(0, 6), (0, 0), (0, 5)]).tolist() == [[2, 2, 0, 0, 0, 1, 1]]


@given(blobs(side=24))
def test_the_region_table_agrees_with_scikit_image(image):
    values = random_picture("uint8", image.shape, seed=1)
    rows = ml.region_table(image, values).to_json()
    regions = skimage.measure.regionprops(skimage.measure.label(image), values)
    for row, region in zip(rows, regions, strict=True):
        assert (row["label"], row["area"]) == (region.label, region.area)
        assert (row["top"], row["left"], row["bottom"] + 1, row["right"] + 1) == region.bbox
        ours = row["row"], row["column"], row["perimeter"], row["mean"]
        assert_allclose(ours, (*region.centroid, region.perimeter_crofton, region.intensity_mean))
        if abs(region.inertia_tensor[0, 0] - region.inertia_tensor[1, 1]) > 1e-6:
            # scikit-image measures from the vertical.
            assert np.cos(np.radians(row["orientation"]) - region.orientation) == pytest.approx(0, abs=1e-6)


def test_a_disk_is_circular_and_a_line_has_its_angle():
    assert ml.region_table(ml.element("disk:40").members)["circularity"][0] == pytest.approx(1, abs=0.03)
    for angle in (0, 30, 90, -45):
        assert ml.region_table(ml.element(f"line:99:{angle}").members)["orientation"][0] == pytest.approx(
            angle, abs=0.3
        )


def test_tables_as_csv_and_when_empty():
    table = ml.region_table(np.int32([[7, 7, 0, 3]]), np.uint8([[[1, 2, 3]] * 4]))
    header, first, second = table.to_csv().splitlines()
    assert header.startswith("label,area,row,column,")
    assert (first[:4], second[:4], first[-12:]) == ("3,1,", "7,2,", ",1.0,2.0,3.0")
    assert (len(ml.region_table(grid("00"))), ml.region_table(grid("00")).to_json()) == (0, [])


def test_granulometry_agrees_with_scipy():
    image = skimage.data.coins()[100:200, :200]
    table = ml.granulometry(image, 2, 9, 3.5, level=110)
    footprints = [ml.element(f"disk:{radius}").members for radius in (2, 5.5, 9)]
    opened = [skimage.morphology.opening(image, footprint, mode="ignore") for footprint in footprints]
    assert table["radius"].tolist() == [2, 5.5, 9]
    assert table["sum"].tolist() == [one.sum() for one in opened]
    assert table["regions"].tolist() == [ndimage.label(one > 110, STRUCTURES[8])[1] for one in opened]
    assert table["sum_lost"][1] == opened[0].sum() - opened[1].sum()


def flood(relief, markers, mask, connectivity):
    """Meyer's flooding, with a priority queue."""
    labels, age = markers * mask, count()
    queue = sorted((relief[p], next(age), p) for p in np.ndindex(relief.shape) if labels[p])
    while queue:
        level, _, (r, c) = heapq.heappop(queue)
        for q in map(tuple, np.argwhere(STRUCTURES[connectivity]) + np.array((r - 1, c - 1))):
            if min(q) >= 0 and q[0] < len(mask) and q[1] < mask.shape[1] and mask[q] and not labels[q]:
                labels[q] = labels[r, c]
                heapq.heappush(queue, (max(level, relief[q]), next(age), q))
    return labels


@settings(max_examples=150)
@given(blobs(), connectivities, st.integers(0, 999), st.booleans())
def test_watershed_is_flooding(mask, connectivity, seed, is_masked):
    rng = np.random.default_rng(seed)
    relief, markers = rng.random(mask.shape), np.zeros(mask.shape, np.int32)
    markers.flat[rng.integers(mask.size, size=4)] = 1, 2, 3, 4
    expected = flood(relief, markers, mask | (not is_masked), connectivity)
    result = ml.watershed(relief, markers, mask if is_masked else None, connectivity=connectivity)
    assert_array_equal(result, expected, strict=True)


def test_watershed_on_a_photograph_and_on_a_plateau():
    coins = skimage.data.coins()
    relief = ndimage.morphological_gradient(coins, 3)
    markers = np.select([coins < 30, coins > 150], [1, 2]).astype(np.int32)
    theirs = skimage.segmentation.watershed(relief, markers, connectivity=2)
    assert (ml.watershed(relief, markers) == theirs).mean() > 0.99  # equal levels may go either way
    assert ml.watershed(np.zeros((1, 8)), grid("10000001")).tolist() == [[1, 1, 1, 1, 2, 2, 2, 2]]


@given(blobs(side=24))
def test_splitting_labels_every_object_pixel_with_connected_regions(image):
    labels = ml.split_touching(image)
    assert_array_equal(labels > 0, image)
    assert skimage.measure.label(labels).max() == labels.max()


def test_overlapping_disks_split_along_their_chord():
    row, column = np.indices((60, 100))
    image = (np.hypot(row - 30, column - 30) < 22) | (np.hypot(row - 30, column - 67) < 22)
    assert_array_equal(ml.split_touching(image), image * np.where(column <= 48, 1, 2))


@given(pictures(["uint8", "colour"], st.just((3, 4))), blobs().map(lambda image: np.resize(image, (3, 4))))
def test_masking(image, mask):
    masked = ml.apply_mask(image, mask, 7)
    assert masked.dtype == np.uint8
    assert_array_equal(masked[mask], image[mask])
    assert (masked[~mask] == 7).all()
