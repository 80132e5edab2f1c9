import cmath
from math import comb

import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import morpholab as ml
from tests.unit.test_geometry import examples


@st.composite
def stars(draw, sides=None):
    """Simple polygons, as (row, column)."""
    rng, count = (
        np.random.default_rng(draw(st.integers(0, 999))),
        draw(st.integers(3, 9) if sides is None else sides),
    )
    z = rng.uniform(3, 9, count) * np.exp(
        2j * np.pi * (np.arange(count) + rng.uniform(0, 0.4, count)) / count
    )
    return np.column_stack([z.imag + 4, z.real - 2])


def moment(points, p, q):
    """The closed form over triangles from the origin."""
    n, total = p + q, 0
    for (y0, x0), (y1, x1) in zip(points, np.roll(points, -1, axis=0), strict=True):
        terms = (
            comb(k + m, m) * comb(n - k - m, q - m) * x0**k * x1 ** (p - k) * y0**m * y1 ** (q - m)
            for k in range(p + 1)
            for m in range(q + 1)
        )
        total += (x0 * y1 - x1 * y0) * sum(terms)
    return total / ((n + 2) * (n + 1) * comb(n, p))


def turned(points, degrees):
    """Anticlockwise on screen, and moved to (50, 70)."""
    z = np.array(points) @ (1j, 1) * cmath.exp(-1j * np.radians(degrees))
    return np.column_stack([z.imag + 50, z.real + 70])


@examples("polygon-moments")
def test_worked_moments(example):
    (row,) = ml.polygon_moments(np.array(example["input"]["polygon"])[:, ::-1]).to_json()
    assert {name: row[name] for name in example["expected"]} == pytest.approx(example["expected"], abs=1e-9)


@given(stars())
def test_moments_match_the_closed_form_in_either_direction(points):
    (row,) = ml.polygon_moments(points[::-1]).to_json()
    area = moment(points, 0, 0)
    centre = moment(points, 0, 1) / area, moment(points, 1, 0) / area
    assert_allclose((row["area"], row["row"], row["column"]), (area, *centre))
    for name in ("m10", "m01", "m20", "m11", "m02", "m31", "m13", "mu20", "mu11", "mu02"):
        about = points - centre if name.startswith("mu") else points
        assert row[name] == pytest.approx(moment(about, int(name[-2]), int(name[-1])))


@given(stars())
def test_the_canonical_form_has_its_moments(points):
    form = ml.affine_canonical_form(points, "form")[0].points
    found = [moment(form, *powers) for powers in ((1, 0), (0, 1), (2, 0), (0, 2), (1, 3), (3, 1))]
    assert_allclose(found, [0, 0, 1, 1, 0, 0], atol=1e-6)


@given(stars(st.just(3)))
def test_any_triangle_or_parallelogram_is_fitted_exactly(triangle):
    for name, points in {
        "triangle": triangle,
        "parallelogram": [*triangle, triangle[0] + triangle[2] - triangle[1]],
    }.items():
        (fit,) = ml.affine_canonical_form(np.array(points), name)
        assert_allclose(sorted(fit.points.tolist()), sorted(np.array(points).tolist()), atol=1e-6)
        assert ml.recognise_shapes(np.array(points))[0].measures["shape"] == name


@given(stars(st.just(5)), stars(st.just(5)))
def test_the_template_error_is_the_least_over_shifts_and_turns(points, template):
    v, u = points @ (1j, 1), template @ (1j, 1)
    u = (u - u.mean()) * np.sqrt(moment(points, 0, 0) / moment(template, 0, 0))
    turns = np.exp(1j * np.linspace(0, 2 * np.pi, 20001))[:, None]
    least = min((np.abs(u * turns + v.mean() - np.roll(v, d)) ** 2).mean(axis=1).min() for d in range(5))
    (fit,) = ml.fit_template(points, vertices=template)
    assert fit.measures["error"] == pytest.approx(least, abs=1e-5)
    assert min(np.mean(np.abs(fit.points @ (1j, 1) - np.roll(v, d)) ** 2) for d in range(5)) == pytest.approx(
        least, abs=1e-5
    )


@given(stars(st.integers(6, 9)))
def test_the_circle_fit_is_least_squares(points):
    y, x = points.T
    (a, b, c), (residual,), *_ = np.linalg.lstsq(np.column_stack([x, y, x**0]), -(x**2) - y**2)
    expected = {
        "row": -b / 2,
        "column": -a / 2,
        "radius": np.sqrt((a * a + b * b) / 4 - c),
        "error": residual / len(x),
    }
    assert ml.fit_circle(points)[0].measures == pytest.approx(expected)


@pytest.mark.parametrize("angle", [0, 25, -60, 90])
def test_ellipses_and_rectangles_are_recovered(angle):
    t = np.linspace(0, 5, 12)
    (ellipse,) = ml.fit_ellipse(turned(np.column_stack([4 * np.sin(t), 9 * np.cos(t)]), angle))
    assert ellipse.measures == pytest.approx(
        {"row": 50, "column": 70, "major": 9, "minor": 4, "angle": angle, "error": 0}, abs=1e-6
    )
    (box,) = ml.fit_rectangle(turned([(-2, -5), (-2, 5), (2, 5), (2, -5)], angle))
    assert box.measures == pytest.approx({"long_side": 10, "width": 4, "angle": angle, "error": 0}, abs=1e-6)
    (square,) = ml.fit_rectangle(turned([(-2, -2), (-2, 2), (2, 2), (2, -2)], angle))
    assert square.measures["error"] == pytest.approx(0, abs=1e-6)


BAR = ml.trace_contours(np.pad(np.ones((6, 60), bool), 3))[0].points


@pytest.mark.parametrize("angle", [0, 90, 17, -45])
def test_an_ellipse_is_the_same_in_every_direction(angle):
    found = ml.fit_ellipse(turned(BAR, angle))[0].measures
    assert (found["major"], found["minor"], found["angle"]) == pytest.approx((41.81, 2.71, angle), abs=0.005)


@given(stars(st.integers(6, 9)))
def test_the_ellipse_is_that_of_the_generalised_eigenproblem(points):
    y, x = points.T
    design, constraint = np.column_stack([x * x, x * y, y * y, x, y, x**0]), np.zeros((6, 6))
    constraint[[0, 1, 2], [2, 1, 0]] = 2, -1, 2
    inverses, conics = scipy.linalg.eigh(constraint, design.T @ design)
    a, b, c, d, e, _ = conics[:, -1]
    column, row = np.linalg.solve([[2 * a, b], [b, 2 * c]], [-d, -e])
    found = ml.fit_ellipse(points)[0].measures
    expected = row, column, 1 / inverses[-1] / len(x)
    assert (found["row"], found["column"], found["error"]) == pytest.approx(expected, rel=1e-5, abs=1e-6)


def test_the_textbook_ellipse_is_kept():
    majors = [ml.fit_ellipse(one, constraint="x-squared")[0].measures["major"] for one in (BAR, BAR[:, ::-1])]
    assert majors == pytest.approx([31.4, 58.4], abs=0.05)


@pytest.mark.parametrize("dtype", [np.uint8, np.int8, np.uint64, np.float16, np.longdouble])
def test_points_of_any_type_measure_alike(dtype):
    corners = np.array([(0, 0), (0, 120), (90, 120), (90, 0)], dtype)
    assert ml.Curve(corners, closed=True).length == 420
    for curve in (corners, ml.Curve(corners, closed=True)):
        assert ml.polygon_moments(curve)["area"].tolist() == [10800]


def test_a_regular_polygon_passes_through_the_best_vertex():
    (fit,) = ml.fit_regular_polygon([(0, 4), (3, 0), (0, -4), (-3, 0)])  # area 24; the squares have 32 and 18
    assert fit.measures == pytest.approx({"row": 0, "column": 0, "radius": 3, "error": 6})
    assert_allclose(fit.points[0], (3, 0), atol=1e-9)


def test_curve_likeness():
    wave = [(1, 0), (1, 9), (-1, 9), (-1, 20), (1, 20), (1, 30), (-1, 30)]
    (row,) = ml.curve_likeness(turned(wave, 33)).to_json()
    assert (row["length"], row["width"], row["ratio"]) == pytest.approx((30, 2, 1 / 15))
    assert row["chord_distance"] == pytest.approx(2 * 30 / np.hypot(30, 2))  # from (1, 30)
    assert row["crossings"] == 2


def test_unusable_curves_are_left_out_with_a_note():
    with ml.collect_notes() as notes:
        assert ml.polygon_moments(ml.trace_contours(ml.grid("1011/0011")))["curve"].tolist() == [2]
    assert "Curves left out: 1" in notes[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ml.fit_circle([(0, 0), (1, 1)]), "at least 3 points"),
        (lambda: ml.fit_circle([(0, 0), (1, 1), (2, 2), (5, 5)]), "collinear"),
        (lambda: ml.fit_ellipse([(0, 0), (1, 1), (0, 2), (5, 0)]), "at least 5 points"),
        (
            lambda: ml.fit_ellipse(
                [(np.sinh(t), side * np.cosh(t)) for t in (-1, 0, 1) for side in (-1, 1)],
                constraint="x-squared",
            ),
            "not an ellipse",
        ),
        (lambda: ml.fit_ellipse([(r, c) for r in (0, 1) for c in range(9)]), "not an ellipse"),
        (lambda: ml.fit_ellipse([(0, 0), (0, 1), (0, 2), (0, 3), (5, 0)]), "collinear"),
        (lambda: ml.fit_rectangle([(0, 0), (1, 1), (2, 2)]), "no area"),
        (lambda: ml.fit_template([(0, 0), (1, 1), (2, 0)], "own"), "at least 3 vertices"),
        (lambda: ml.recognise_shapes([]), "no curves"),
        (lambda: ml.fit_circle(np.zeros((3, 3))), "needs curves"),
        (lambda: ml.chain_codes([(0, 0), (0, 5)]), "one pixel at each step"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ml.MorpholabError, match=message):
        call()
