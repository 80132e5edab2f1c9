"""Objects of other libraries that stand for arrays keep their meaning."""

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal
from PIL import Image

import morpholab as ml

GAUGE = np.ma.masked_equal([[10, 12, -9999, 50, 52]], -9999)


def test_a_transposed_picture_is_thinned():
    assert np.argwhere(ml.spur(ml.grid("00000/01110/00000").T)).tolist() == [[2, 1]]


@pytest.mark.parametrize("picture", [GAUGE.astype(np.int64), GAUGE.astype(float), list(GAUGE.astype(float))])
def test_masked_pixels_are_undefined(picture):
    with ml.collect_notes() as notes:
        assert ml.grid_text(ml.threshold(picture)) == "00011"
    assert "Masked pixels are treated as undefined (NaN)." in notes


@pytest.mark.parametrize("dtype", [bool, np.int32])
def test_masked_objects_are_background(dtype):
    assert ml.count_objects(np.ma.array([[1, 0, 2]], dtype, mask=[[0, 0, 1]])) == 1


def test_masked_cells_of_an_element_a_mask_and_points():
    cells = np.ma.array([[1, 1, 1]], mask=[[0, 0, 1]])
    assert ml.element(cells) == ml.element("11x")
    assert ml.element({"heights": 2 * cells}) == ml.element({"heights": [[2, 2, None]]})
    with pytest.raises(ml.MorpholabError, match="masked entries"):
        ml.convolution(np.zeros((3, 3)), cells)
    with pytest.raises(ml.MorpholabError, match="pairs"):
        ml.mark_points(np.zeros((3, 3)), cells[:, 1:])
    with pytest.raises(ml.MorpholabError, match="points"):
        ml.douglas_peucker(cells[:, 1:])


def indexed(*colours):
    picture = Image.frombytes("P", (len(colours), 1), bytes(range(len(colours))))
    picture.putpalette(np.ravel(colours).tolist())
    return picture


def test_a_palette_gives_its_colours():
    assert ml.grid_text(ml.threshold(indexed([255] * 3, [0] * 3, [90] * 3), level=128)) == "100"
    assert ml.translate(indexed([255, 0, 0], [0, 9, 0])).tolist() == [[[255, 0, 0], [0, 9, 0]]]
    assert ml.element(indexed([255] * 3, [0] * 3)) == ml.element("10")


@pytest.mark.parametrize("mode", ["HSV", "YCbCr", "CMYK", "RGBA", "RGBX"])
def test_other_colour_spaces_become_rgb(mode):
    colours = np.uint8([[[200, 30, 30], [20, 90, 220]]])
    assert np.abs(ml.translate(Image.fromarray(colours).convert(mode)) - colours.astype(int)).max() <= 4


def test_transparency_is_not_dropped():
    with pytest.raises(ml.MorpholabError, match="mode RGBA has transparent pixels"):
        ml.erosion(Image.new("RGBA", (2, 2)))


def test_pillow_integers_are_grey_levels_unless_each_is_one_piece():
    assert ml.area_opening(Image.fromarray(np.int32([[1, 1, 5, 1]])), 2).tolist() == [[1, 1, 1, 1]]
    assert ml.count_objects(Image.fromarray(np.int32([[1, 1, 5, 9]]))) == 3


def test_one_bit_pictures_and_sparse_matrices():
    picture = ml.grid("1101/1100")
    for stand_in in (Image.fromarray(picture), scipy.sparse.csr_array(picture)):
        assert_array_equal(ml.opening(stand_in, "square:2"), ml.grid("1100/1100"), strict=True)
