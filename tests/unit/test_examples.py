"""Each one-click example gets its job done, judged by what its picture is known to hold."""

import json

import numpy as np
import pytest
import skimage.data
import skimage.measure
from numpy.testing import assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.unit.test_thinning import topology
from tools.samples import drawings
from tools.samples.examples import SAMPLES

BY_ID = {sample.id: sample for sample in SAMPLES}


def done(name, picture=None):
    return ml.run(BY_ID[name].recipe, BY_ID[name].make() if picture is None else picture)


def overlap(a, b):
    return (a & b).sum() / (a | b).sum()


def test_coins_are_counted():
    table = done("coin-counting").value
    assert len(table) == 24
    assert table["circularity"].min() > 0.85


def test_staff_lines_go_and_notes_stay():
    left, notes = done("staff-removal").image, drawings.notes()
    assert (left & notes).sum() > 0.97 * notes.sum()
    assert not (left & ~ndimage.binary_dilation(notes, iterations=2)).any()
    assert topology(left)[0] == 20


def test_the_fingerprint_is_cleaned():
    cleaned, ridges = done("fingerprint-filter").image, drawings.ridges()
    assert topology(~drawings.fingerprint())[0] > 500
    assert topology(cleaned)[0] < 2 * topology(ridges)[0]
    assert overlap(cleaned, ridges) > 0.9


@pytest.mark.parametrize(
    ("name", "damaged", "whole"),
    [
        ("gap-bridging", ~drawings.broken_print(), drawings.letters()),
        ("track-repair", drawings.circuit_board() > 120, drawings.tracks()),
        ("line-repair", ~drawings.broken_lines(), drawings.outlines()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_things_are_whole_again(name, damaged, whole):
    mended = done(name).image
    assert topology(damaged)[0] > 2 * topology(whole)[0]
    assert topology(mended) == topology(whole)
    assert overlap(mended, whole) > 0.6


def test_linked_objects_come_apart():
    assert topology(drawings.linked_objects())[0] == 1
    assert done("separate-objects").image.max() == 6


def test_the_outline_is_smoothed():
    smooth, ragged = done("contour-smoothing").image, ~drawings.ragged_horse()
    assert skimage.measure.perimeter(smooth) < 0.6 * skimage.measure.perimeter(ragged)
    assert overlap(smooth, ~skimage.data.horse()) > 0.93


def test_only_the_large_squares_stay():
    labels = skimage.measure.label(done("size-filter").image)
    assert sorted(np.bincount(labels.ravel())[1:]) == [25**2] * 6 + [50**2] * 3


def test_each_bone_is_found_once():
    found, bones = done("fragment-inspection").value, skimage.measure.label(drawings.bones())
    assert sorted(bones[found["row"].astype(int), found["column"].astype(int)]) == [1, 2, 3, 4]


def test_scratches_and_the_insect_are_found():
    assert overlap(done("scratch-inspection").image, drawings.scratches()) > 0.95
    assert overlap(done("colour-camouflage").image.any(axis=2), drawings.insect()) > 0.85


def test_the_textures_are_told_apart():
    rows, columns = np.nonzero(done("texture-segmentation").image)
    assert len(set(rows)) == 300
    assert (
        np.abs(columns - drawings.texture_border(rows)).max() < 33 + 8
    )  # the farthest that a row's first large blob can be


def test_touching_cells_and_sizes_are_counted():
    assert len(done("touching-objects").value) == 14
    table = done("granulometry").value
    drops = {row["radius"]: row["regions_lost"] for row in table.to_json() if row["regions_lost"]}
    assert drops == {7.5: 9, 10.5: 7, 13.5: 4}


def test_real_staff_lines_and_beans(shared_images):
    # The sizes that docs/guide.md gives for a scan at 300 dpi.
    ink = ~ml.read(shared_images / "task" / "sheet_music.tif")
    recipe = json.loads(
        json.dumps(BY_ID["staff-removal"].recipe).replace("1x25", "1x101").replace("3x1", "7x1")
    )
    left = ml.opening(ml.run(recipe, ~ink).image, "rect:6x1")
    lines, heads = (
        ndimage.binary_opening(ink, np.ones((1, 100))),
        ndimage.binary_opening(ink, np.ones((11, 11))),
    )
    assert (left & lines).sum() < 0.3 * lines.sum()  # the rest lies under symbols
    assert (left & heads).sum() > 0.85 * heads.sum()  # level beams, being long, are taken for lines

    beans = ~ml.read(shared_images / "task" / "touching_beans.png")
    labels = ml.split_touching(beans)
    assert_array_equal(labels > 0, beans)
    assert (
        np.bincount(labels.ravel())[1:].max() < 1200
    )  # a bean has about 700 pixels, so no two are left as one


def test_the_noisy_photo_is_cleaned():
    clean = skimage.data.camera().astype(float)
    before, after = (np.mean((one - clean) ** 2) for one in (drawings.noisy_photo(), done("denoising").image))
    assert after < before / 30


def test_the_pages_become_readable_and_level():
    ink = drawings.page() < 150
    assert overlap(done("uneven-light").image, ink) > 0.75
    assert overlap(ml.threshold(drawings.shaded_page(), objects="dark"), ink) < 0.3
    assert overlap(done("deskewing").image < 150, ink) > 0.7


def test_the_enlargement_has_no_holes_left():
    mended = done("enlargement").image
    assert (mended.dtype, mended.shape) == (np.uint8, (240, 240))
    assert np.abs(mended - ndimage.zoom(drawings.small_photo().astype(float), 1.5, order=1)).mean() < 4


def test_the_drawing_is_vectorised_and_the_shapes_are_named():
    polygons, horse = done("vectorising").value, ~skimage.data.horse()
    assert sum(len(polygon.points) for polygon in polygons) < 120
    assert overlap(ml.rasterise(polygons, horse), horse) > 0.96
    named = [curve.measures["shape"] for curve in done("shape-recognition").value]
    assert named == ["triangle", "parallelogram", "ellipse", "ellipse", "triangle", "parallelogram"]


def test_the_lines_and_circles_are_found():
    assert len(done("hough-lines").value) == 3
    coins = skimage.measure.label(done("coins").image)
    found = [
        coins[circle.measures["row"], circle.measures["column"]] for circle in done("hough-circles").value
    ]
    assert sorted(found) == list(range(1, 25))
