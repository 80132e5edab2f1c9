import json
import math
from itertools import combinations
from pathlib import Path

import numpy as np
import PIL.Image
import pytest
import skimage.data
import skimage.transform
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.strategies import blobs, pictures

EXAMPLES = json.loads((Path(__file__).parents[1] / "data" / "worked-examples-geometry.json").read_text())
PHOTO = skimage.data.camera()[100:160, 200:280]


def examples(*algorithms):
    chosen = [example for example in EXAMPLES if example["algorithm"] in algorithms]
    return pytest.mark.parametrize("example", chosen, ids=[example["id"] for example in chosen])


@examples("segment-fill", "triangle-fill")
def test_worked_fills(example):
    fill = example["algorithm"].removesuffix("-fill")
    result = ml.forward_map(np.uint8(example["input"]), "3 0/0 3", fill=fill, rows=4, columns=5)
    assert_array_equal(result, np.array(example["expected"], float))


@examples("hole-contour", "scanline-fill")
def test_worked_holes(example):
    mapped, seeds = example["input"]["mapped"], [example["params"]["seed"]]
    found = (
        ml.scanline_fill(mapped, seeds)
        if example["id"] == "ref-scanline"
        else ml.hole_contour(mapped, seeds)[0].points
    )
    assert_array_equal(found, example["expected"])


@given(blobs(), st.data())
def test_the_runs_end_in_the_holes_component(mapped, data):
    seed = data.draw(st.tuples(*(st.integers(0, side - 1) for side in mapped.shape)))
    regions = ndimage.label(~mapped)[0]
    expected = ~mapped & (regions == regions[seed])
    assert_array_equal(ml.scanline_fill(mapped, [seed]), expected)
    assert_array_equal(ml.scanline_fill(mapped, [seed], runs=999), expected)


def sent(shape, matrix, size):
    best = {}
    for source in np.ndindex(shape):
        exact = matrix @ (*source, 1)
        target = tuple(math.floor(value + 0.5 + 1e-9) for value in exact)
        if all(0 <= at < side for at, side in zip(target, size, strict=True)):
            best[target] = min(best.get(target, (9,)), (round(math.dist(exact, target) ** 2, 9), source))
    return {target: np.array(source, float) for target, (_, source) in best.items()}


def by_segments(known, size):
    while True:
        added = {}
        for hole in set(np.ndindex(size)) - set(known):
            options = []
            for order, step in enumerate([(0, 1), (1, 0), (1, 1), (1, -1)]):
                walks = [
                    [tuple(hole + sign * n * np.array(step)) for n in range(1, max(size))] for sign in (-1, 1)
                ]
                first, second = (next((p for p in walk if p in known), None) for walk in walks)
                if first and second:
                    t = math.dist(hole, first) / math.dist(first, second)
                    options.append(
                        (math.dist(first, second), order, known[first] + t * (known[second] - known[first]))
                    )
            if options:
                added[hole] = min(options)[2]
        if not added:
            return known
        known = known | added


def by_triangles(known, size):
    regions = ndimage.label([[(r, c) not in known for c in range(size[1])] for r in range(size[0])])[0]
    filled = dict(known)
    for hole in set(np.ndindex(size)) - set(known):
        around, sectors = ndimage.binary_dilation(regions == regions[hole], np.ones((3, 3))), {}
        for p in sorted((p for p in known if around[p]), key=lambda p: (round(math.dist(p, hole), 9), p)):
            sectors.setdefault(
                round(math.degrees(math.atan2(hole[0] - p[0], p[1] - hole[1])), 6) % 360 // 45, p
            )
        options = []
        for triple in combinations(sorted(sectors.values()), 3):
            system = np.vstack([np.transpose(triple), np.ones(3)])
            if (
                abs(np.linalg.det(system)) > 0.5
                and (weights := np.linalg.solve(system, (*hole, 1))).min() > -1e-9
            ):
                cost = round(sum(math.dist(p, hole) ** 2 for p in triple))
                options.append((cost, triple, weights @ [known[p] for p in triple]))
        if options:
            filled[hole] = min(options)[2]
    return filled


@pytest.mark.parametrize("fill", ["none", "segment", "triangle"])
@pytest.mark.parametrize(
    "text", ["1.5 0 0/0 2.5 0", "1.3 -0.75 4/0.75 1.3 0", "0.6 0 0/0.5 1.7 -1", "0.866 0.5 0/-0.5 0.866 2"]
)
def test_forward_mapping_matches_its_definition(fill, text):
    image, size = np.random.default_rng(0).random((6, 6)), (11, 12)
    known = sent(image.shape, np.array([row.split() for row in text.split("/")], float), size)
    known = {"none": lambda *_: known, "segment": by_segments, "triangle": by_triangles}[fill](known, size)
    expected = np.full(size, np.nan)
    for target, source in known.items():
        expected[target] = ndimage.map_coordinates(image, source[:, None], order=1, mode="nearest")[0]
    assert_allclose(
        ml.forward_map(image, text, fill=fill, sampling="bilinear", rows=11, columns=12), expected, atol=1e-8
    )
    assert_array_equal(
        ml.forward_map(image, text, fill=fill, result="holes", rows=11, columns=12), np.isnan(expected)
    )


@given(pictures(), st.integers(-3, 4))
def test_quarter_turns_and_whole_enlargements_are_exact(image, turns):
    assert_array_equal(ml.rotate(image, 90 * turns), np.rot90(image, turns), strict=True)
    assert_array_equal(ml.resize(image, 3, sampling="nearest"), image.repeat(3, 0).repeat(3, 1), strict=True)


def test_rotation_and_resizing_agree_with_scikit_image():
    f = PHOTO.astype(float)
    assert_allclose(
        ml.rotate(f, 23, expand=False, fill=9), skimage.transform.rotate(f, 23, cval=9, clip=False), atol=1e-9
    )
    for shape in ((25, 30), (100, 170)):
        expected = skimage.transform.resize(f, shape, mode="edge")
        assert_allclose(ml.resize(f, rows=shape[0], columns=shape[1]), expected, atol=1e-9)
        assert np.abs(ml.resize(PHOTO, rows=shape[0], columns=shape[1]) - expected).max() <= 0.5 + 1e-6
    assert ml.resize(PHOTO, columns=40).shape == (30, 40)


def test_affine_correction_undoes_a_distortion():
    smooth = ndimage.gaussian_filter(skimage.data.camera(), 3)
    # Pillow's map takes each (x, y) of the distorted picture to the original, measured from pixel corners.
    a = np.array([[1.05, 0.2, -40], [-0.1, 0.95, 25]])
    distorted = np.array(
        PIL.Image.fromarray(smooth).transform((512, 512), PIL.Image.Transform.AFFINE, a.ravel(), 2)
    )
    observed = np.array([(100, 100), (120, 400), (400, 380), (380, 90), (250, 250)])
    wanted = ((observed[:, ::-1] + 0.5) @ a[:, :2].T + a[:, 2] - 0.5)[:, ::-1]
    corrected = ml.affine_correction(distorted, observed, wanted)
    assert np.abs(corrected.astype(int) - smooth)[100:400, 100:400].max() <= 3
    assert ml.affine_residuals(distorted, observed, wanted)["residual"].max() < 1e-6


def test_three_clicked_corners_become_an_upright_rectangle():
    table = ml.affine_residuals(PHOTO, [(10, 10), (13, 14), (25, 9)])
    assert_allclose(np.diff([table["row"], table["column"]]), [[0, 13], [5, 0]], atol=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ml.affine_correction(PHOTO, [(0, 0), (1, 1)]), "at least 3 control points, and has 2"),
        (lambda: ml.affine_correction(PHOTO, [(0, 0), (1, 1), (5, 5)]), "collinear"),
        (
            lambda: ml.affine_correction(PHOTO, [(0, 0), (0, 1), (5, 5)], [(0, 0), (1, 1), (2, 2)]),
            "collinear",
        ),
        (
            lambda: ml.affine_correction(PHOTO, [(0, 0), (0, 1), (5, 5)], [(0, 0)]),
            "3 control points and 1 correct positions",
        ),
        (lambda: ml.forward_map(PHOTO, "1 2/2 4"), "must not flatten"),
        (lambda: ml.forward_map(PHOTO, "1 2/2"), "Row 2 has 1 cells"),
        (lambda: ml.forward_map(PHOTO, "900 0/0 900"), "64 megapixels"),
        (lambda: ml.resize(PHOTO, 900), "64 megapixels"),
        (lambda: ml.crop(PHOTO, [(0, 0), (60, 5)]), "outside the picture"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ml.MorpholabError, match=message):
        call()
