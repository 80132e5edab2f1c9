import math
from collections import Counter

import numpy as np
import pytest
import skimage.data
import skimage.draw
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.strategies import blobs
from tests.unit.test_geometry import examples
from tools.samples import drawings


@examples("hough-slope-intercept")
def test_the_worked_line(example):
    image, expected = np.zeros((10, 5), bool), example["expected"]
    image[tuple(np.transpose(example["input"]["points"]))[::-1]] = True
    (line,) = ml.hough_slope_intercept(image, example["params"]["theta"])
    assert line.measures == {
        "a": expected["a"],
        "b": expected["b"],
        "votes": expected["votes"],
        "share": expected["ratio"],
    }
    assert_allclose(line.points[:, 0], 2 * line.points[:, 1] + 1, atol=1e-9)
    assert ml.hough_slope_intercept(image, 0.81) == []


@given(blobs().filter(np.any))
def test_polar_votes_match_the_definition(image):
    expected = Counter(
        (phi, math.floor(round(x * math.cos(math.radians(phi)) + y * math.sin(math.radians(phi)), 9) + 0.5))
        for y, x in np.argwhere(image)
        for phi in range(0, 180, 15)
    )
    lines = ml.hough_lines(image, angle_step=15, voters="all")
    votes, first = lines.accumulator.votes, lines.accumulator.columns.first
    assert {(15 * i, first + j): votes[i, j] for i, j in np.argwhere(votes)} == expected
    assert (lines[0].measures["phi"], lines[0].measures["r"]) == min(
        expected, key=lambda cell: (-expected[cell], cell)
    )


def test_a_vertical_line_is_found_once():
    image = np.zeros((100, 100), bool)
    image[:, 7] = True
    (line,) = ml.hough_lines(image)
    assert line.measures == {"phi": 0, "r": 7, "votes": 100}
    assert_allclose(line.points, [(-0.5, 7), (99.5, 7)])


def test_a_pixel_votes_in_the_cell_of_its_line():
    accumulator = ml.hough_lines(np.eye(60, 80, 5, dtype=bool)).accumulator
    (row, column), (path,) = accumulator.peaks[0], accumulator.cells_of(20, 25)
    assert path.points[row].tolist() == pytest.approx([row, column], abs=0.5)


@given(blobs().filter(np.any), st.sampled_from([1, 4, 45]))
def test_circle_votes_match_a_correlation(image, radius):
    ring = np.floor(np.hypot(*(np.indices((2 * radius + 1,) * 2) - radius)) + 0.5) == radius
    expected = ndimage.correlate(image.astype(float), ring, mode="constant") / ring.sum()
    assert_allclose(
        ml.hough_circles(image, radius, radius, voters="all").accumulator.votes, expected, atol=1e-6
    )


def test_more_votes_than_a_byte_holds():
    assert ml.hough_circles(np.ones((121, 121), bool), 60, 60, voters="all").accumulator.votes[60, 60] == 1


def test_circles_are_found():
    image, circles = np.zeros((120, 150), bool), [(30, 40, 12), (70, 100, 27), (85, 35, 18)]
    for circle in circles:
        image[skimage.draw.circle_perimeter(*circle)] = True
    found = [
        tuple(one.measures[key] for key in ("row", "column", "radius")) for one in ml.hough_circles(image)
    ]
    assert sorted(found) == circles


@pytest.mark.parametrize("tilt", [-15, -9.3, -4, -0.6, 0, 0.4, 2.25, 4, 11.7, 15])
def test_skew_is_right_to_three_tenths_of_a_degree(tilt):
    page = drawings.page(tilt)
    for picture in (page, page < 128, page > 128):
        assert ml.skew_angle(picture) == pytest.approx(-tilt, abs=0.3)
    level, straight = ml.deskew(page), drawings.page()
    assert np.corrcoef(level.ravel(), straight.ravel())[0, 1] > 0.8
    assert level[0, 0] == 245


def test_a_real_scan_is_levelled(shared_images):
    scan = ml.read(shared_images / "task" / "text_page_skewed.png")
    level = ml.deskew(scan)
    sharpness = [np.square(np.diff((~one).sum(axis=1))).sum() for one in (scan, level)]
    assert sharpness[1] > 1.5 * sharpness[0]
    assert_array_equal(level.shape, scan.shape)


@pytest.mark.parametrize(
    "picture",
    [
        np.full((50, 50), 255, np.uint8),
        drawings.cells(),
        ndimage.binary_dilation(np.random.default_rng(0).random((500, 500)) < 0.002, iterations=2),
    ],
)
def test_a_page_with_no_text(picture):
    with pytest.raises(ml.MorpholabError, match="No lines of text"):
        ml.deskew(picture)


def test_nothing_to_vote():
    with pytest.raises(ml.MorpholabError, match="no object pixels"):
        ml.hough_lines(np.zeros((3, 3), bool))


def circles_in(image, *radii):
    return [tuple(one.measures.values())[:3] for one in ml.hough_circles(image, *radii)]


@pytest.mark.parametrize("radius", [6, 12, 13, 25])
def test_a_circle_has_its_radius_however_it_is_drawn(radius):
    disk = np.pad(ml.element(f"disk:{radius}").members, 32 - radius)
    line = np.zeros_like(disk)
    line[skimage.draw.circle_perimeter(32, 32, radius)] = True
    for image in (disk, ~disk, line, ndimage.binary_fill_holes(line)):
        assert circles_in(image, 5, 30) == circles_in(image, radius, 30) == [(32, 32, radius)]
    assert circles_in(np.hstack([disk, line]), 5, 30) in (
        [(32, 32, radius), (32, 97, radius)],
        [(32, 97, radius), (32, 32, radius)],
    )


def test_the_frame_does_not_vote():
    full, half = np.ones((21, 21), bool), np.indices((40, 40))[1] < 20
    assert ml.hough_circles(full, 5, 12) == ml.hough_lines(full) == ml.hough_slope_intercept(full) == []
    assert [(one.measures["phi"], one.measures["r"]) for one in ml.hough_lines(half)] == [(0, 19)]
    assert [(one.measures["a"], one.measures["b"]) for one in ml.hough_slope_intercept(half.T)] == [(0, 19)]


def test_a_thin_line_along_the_frame_votes():
    assert ml.hough_lines(np.ones((99, 1), bool))[0].measures == {"phi": 0, "r": 0, "votes": 99}


def test_few_voters_are_counted_like_many():
    image = np.zeros((40, 50), bool)
    image[[0, 0, 39, 39, 20, 21], [0, 49, 0, 49, 20, 27]] = True
    ring = np.floor(np.hypot(*(np.indices((15, 15)) - 7)) + 0.5) == 7
    expected = ndimage.correlate(image.astype(float), ring, mode="constant") / ring.sum()
    assert_allclose(ml.hough_circles(image, 7, 7).accumulator.votes, expected, atol=1e-6)


def test_text_beside_even_dots():
    y, x = np.indices((300, 600))
    text = (y % 24 < 10) & (x % 11 < 6) & (x < 300)
    dots = (np.cos((x + y) * np.pi / 5) + np.cos((x - y) * np.pi / 5) > 1) & (x >= 320)
    assert ml.skew_angle(ml.rotate(text | dots, -2)) == pytest.approx(2, abs=0.3)
    with pytest.raises(ml.MorpholabError, match="No lines of text"):
        ml.skew_angle(ml.rotate(dots, -2))


@pytest.mark.parametrize(("period", "screen"), [(6, 45), (6, 15), (9, 75)])
def test_text_beside_a_halftone_photograph(period, screen):
    page, photograph = drawings.page()[:512] < 128, 0.3 + 0.7 * skimage.data.camera() / 255
    y, x = np.indices(photograph.shape)
    phase = (x + 1j * y) * np.exp(1j * np.radians(screen)) * 2 * np.pi / period
    dots = (np.cos(phase.real) + np.cos(phase.imag)) / 4 + 0.5 > photograph
    assert ml.skew_angle(ml.rotate(np.hstack([page, dots]), 5)) == pytest.approx(-5, abs=0.3)
