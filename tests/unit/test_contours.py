import math
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
import skimage.data
import skimage.draw
import skimage.measure
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from morpholab.io.measurements import encode_result
from tests import thinning_oracles as slow
from tests.strategies import blobs
from tests.unit.test_geometry import examples

polylines = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=14)


def listed(curves):
    return [[tuple(point) for point in curve.points.tolist()] for curve in curves]


@settings(max_examples=200)
@given(blobs())
def test_tracing_matches_the_textbook(image):
    outer, inner = slow.contours(image)
    assert listed(ml.trace_contours(image, "outer")) == outer
    assert listed(ml.trace_contours(image, "inner")) == inner
    assert {p for loop in outer + inner for p in loop} == slow.points(ml.indirect_edges(image))


@examples("contour-tracing")
def test_the_direction_table(example):
    image = ml.element("octagon:4").members
    inside, outside = (ml.trace_contours(image, through=side)[0] for side in ("object", "background"))
    assert set(inside.chain_code) == set(example["input"]["move"])
    for move, pixel, paired in zip(inside.chain_code, inside.points[1:], outside.points[1:], strict=False):
        assert tuple(paired) == slow.toward(pixel, example["expected"]["next_d"][move])


@given(blobs())
def test_dual_contours_and_midpoints(image):
    contours, duals, backgrounds, midpoints = (
        ml.trace_contours(image, through=way) for way in ("object", "dual", "background", "midpoint")
    )
    for contour, dual, background, midpoint in zip(contours, duals, backgrounds, midpoints, strict=True):
        sign = 1 if contour.measures["side"] == "outer" else -1
        assert dual.length - contour.length == pytest.approx(sign * 4 * math.sqrt(2))
        assert not np.pad(image, 1)[tuple(dual.points.T + 1)].any()
        assert_array_equal(2 * midpoint.points, contour.points + background.points)


@given(blobs().filter(np.any))
def test_chain_codes_lead_round_the_contour(image):
    contours = ml.trace_contours(image)
    for contour, row in zip(listed(contours), ml.chain_codes(contours).to_json(), strict=True):
        walked = [(row["start_row"], row["start_column"])]
        for direction in row["code"].split():
            walked.append(slow.toward(walked[-1], int(direction)))
        assert walked == (contour + contour[:1] if len(contour) > 1 else contour)
        assert row["length"] == pytest.approx(row["even_steps"] + math.sqrt(2) * row["odd_steps"])


@given(polylines.filter(lambda points: len(points) > 2), st.tuples(st.floats(0, 12), st.floats(0, 12)))
def test_point_in_contour_agrees_with_scikit_image(ring, point):
    point = (round(point[0]) + 0.137, round(point[1]) + 0.291)
    expected = "inside" if skimage.measure.points_in_poly([point], ring)[0] else "outside"
    assert ml.point_in_contour(ring, [point, ring[0]])["position"].tolist() == [expected, "on"]


@given(blobs())
def test_vectors_come_back_as_the_same_pixels(image):
    assert_array_equal(ml.rasterise(ml.vectorise(image, tolerance=0), image), image)
    thin = ml.guo_hall(image)
    assert_array_equal(ml.rasterise(ml.vectorise(image, "centre", 0), image, fill=False), thin)


def test_lines_are_bresenhams():
    for end in [(4, 11), (11, 2), (0, 9), (7, 7)]:
        drawn = ml.rasterise([(0, 0), end], np.zeros((12, 12)))
        assert slow.points(drawn) == set(zip(*skimage.draw.line(0, 0, *end), strict=True))


def test_centre_lines_are_cut_at_junctions():
    strokes = listed(ml.vectorise(ml.element("cross:7").members, "centre"))
    assert {frozenset(stroke) for stroke in strokes} == {
        frozenset([(3, 3), end]) for end in [(0, 3), (6, 3), (3, 0), (3, 6)]
    }


def test_svg():
    curves = ml.vectorise(grid("0000/0111/0111"))
    svg = ElementTree.fromstring(encode_result(np.zeros((3, 4)), curves, "svg", "light"))
    assert (svg.get("viewBox"), svg[0].get("d"), svg[0].get("fill")) == (
        "-0.5 -0.5 4 3",
        "M1 1L3 2Z",
        "black",
    )


def distance(p, a, b):
    p, a, b = np.array([p, a, b], float)
    t = np.clip((p - a) @ (b - a) / ((b - a) @ (b - a) or 1), 0, 1)
    return round(math.dist(p, a + t * (b - a)), 9)


def recursive(points, tolerance):
    distances = [distance(p, points[0], points[-1]) for p in points[1:-1]]
    if max(distances, default=0) <= tolerance:
        return points[:1] + points[1:][-1:]
    split = distances.index(max(distances)) + 1
    return recursive(points[: split + 1], tolerance)[:-1] + recursive(points[split:], tolerance)


@settings(max_examples=150)
@given(polylines, st.sampled_from([0, 1, 2.5]))
def test_simplifications_match_their_definitions(points, tolerance):
    assert [tuple(p) for p in ml.douglas_peucker(points, tolerance).tolist()] == recursive(points, tolerance)

    def is_flat(a, p, b):
        turn = abs(math.atan2(*np.subtract(a, p)) - math.atan2(*np.subtract(b, p)))
        return p in (a, b) or math.degrees(min(turn, 2 * math.pi - turn)) >= 180 - 36 * tolerance - 1e-7

    for result, drops in [
        (ml.band_width(points, tolerance), lambda a, p, b: distance(p, a, b) <= tolerance),
        (ml.angles(points, 180 - 36 * tolerance), is_flat),
    ]:
        kept = points[:1]
        for p, following in pairwise(points[1:]):
            kept += [] if drops(kept[-1], p, following) else [p]
        assert [tuple(p) for p in result.tolist()] == kept + points[1:][-1:]


def test_simplification_pitfalls():
    assert len(ml.douglas_peucker([(0, 0), (12, 0), (5, 0)], 1)) == 3
    ring = [(3, 0), (6, 0), (6, 6), (0, 6), (0, 0)]
    for method in (ml.douglas_peucker, ml.band_width):
        assert method(ring, 1, closed=True).tolist() == [[6, 0], [6, 6], [0, 6], [0, 0]]
    assert len(ml.angles(ring, 180, closed=True)) == 4


@pytest.mark.parametrize("method", [ml.douglas_peucker, ml.band_width, ml.angles])
def test_the_error_reached_is_true(method):
    (contour,) = ml.trace_contours(ndimage.binary_fill_holes(~skimage.data.horse()[::3, ::3]), "outer")[:1]
    (simple,) = method(contour)
    sides = list(zip(simple.points, np.roll(simple.points, -1, axis=0), strict=True))
    to_polygon = max(min(distance(p, *side) for side in sides) for p in contour.points[::3])
    assert len(sides) < len(contour.points) / 2
    assert 0 < to_polygon <= simple.measures["error"] + 1e-9
    assert simple.measures["error"] <= 2 or method is not ml.douglas_peucker


def test_douglas_peucker_to_a_vertex_count():
    line = [(0, 0), (1, 5), (0, 10), (9, 11), (9, 20), (9, 30)]
    assert ml.douglas_peucker(line, vertices=3).tolist() == [[0, 0], [9, 11], [9, 30]]
    assert len(ml.douglas_peucker(line, vertices=99)) == 5  # the point in line is never needed
    assert (
        len(ml.douglas_peucker(ml.trace_contours(ml.element("disk:20").members), vertices=7)[0].points) == 7
    )


def test_curves_pass_from_step_to_step_and_through_a_table():
    steps = [{"op": op} for op in ("trace_contours", "polygon_moments", "douglas_peucker")]
    result = ml.run({"format": 1, "steps": steps}, np.ones((9, 9), bool))
    assert result.value.to_json() == [
        {"points": [[0, 0], [0, 8], [8, 8], [8, 0]], "closed": True, "side": "outer", "error": 0}
    ]
    with pytest.raises(ml.MorpholabError, match="Add a trace_contours step"):
        ml.run({"format": 1, "steps": steps[1:]}, grid("1"))
