import numpy as np
import pytest
import skimage.morphology
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from tests.strategies import elements


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("square:2", "11/11@1,1"),
        ("rect:1x4", "1111@0,2"),
        ("cross:3", "010/111/010"),
        ("disk:0", "1"),
        ("disk:1.5", "111/111/111"),
        ("diamond:2", "00100/01110/11111/01110/00100"),
        ("octagon:2", "01110/11111/11111/11111/01110"),
        ("line:3:45", "001/010/100"),
        ("line:3:135", "100/010/001"),
        ("line:4:0", "1111"),
        ("line:3:90", "1/1/1"),
        ("line:5:-20", "10000/01110/00001"),
        (" Square:3 @ 0,2 ", "111/111/111@0,2"),
        ("0 1 0\n1 1 1", "010/111"),
        ("1@0,-2", "xx1@0,0"),
    ],
)
def test_notation(text, cells):
    assert ml.element(text) == ml.element(cells)


@pytest.mark.parametrize("radius", [1, 4, 15])
def test_shapes_agree_with_scikit_image(radius):
    assert_array_equal(ml.element(f"disk:{radius}").members, skimage.morphology.disk(radius))
    assert_array_equal(ml.element(f"diamond:{radius}").members, skimage.morphology.diamond(radius))


def test_origin_and_offsets():
    assert ml.element("11/01@0,0").offsets.tolist() == [[0, 0], [0, 1], [1, 1]]
    assert ml.element("1@3,-2").offsets.tolist() == [[-3, 2]]
    assert ml.element("1x0").misses.tolist() == [[False, False, True]]


def test_heights():
    given = ml.element({"heights": [[None, 1, None], [1, 2, 0]], "origin": [1, 1]})
    assert given.offsets.tolist() == [[-1, 0], [0, -1], [0, 0], [0, 1]]
    assert_array_equal(given.reflected.heights, [[0, 2, 1], [np.nan, 1, np.nan]])
    assert_allclose(ml.element("ball:2").heights[2], [0, 3**0.5, 2, 3**0.5, 0])


@given(elements())
def test_reflection_rotation_and_text(element):
    offsets = {tuple(offset) for offset in element.offsets}
    assert {tuple(offset) for offset in element.reflected.offsets} == {(-r, -c) for r, c in offsets}
    assert {tuple(offset) for offset in element.rotated.offsets} == {(-c, r) for r, c in offsets}
    assert ml.element(str(element)) == element


@given(st.integers(1, 40), st.floats(-360, 360, width=16))
def test_a_line_has_its_length_and_holds_its_origin(length, degrees):
    line = ml.element(f"line:{length}:{degrees:f}")
    assert line.members.sum() == length
    assert line.members[line.origin]


def test_an_element_is_not_tied_to_the_array_it_was_made_from():
    cells = np.ones((1, 2))
    made = ml.Element(cells)
    cells[0, 0] = 0
    assert str(made) == "11"
    with pytest.raises(AttributeError):
        made.origin = (0, 0)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("", "empty"),
        ("000/000", "empty"),
        (np.zeros((3, 3)), "empty"),
        ("disc:3", "Did you mean “disk”"),
        ("disk", "like disk:3"),
        ("disk:-1", "like disk:3"),
        ("disk:nan", "like disk:3"),
        ("square:2.5", "like square:3"),
        ("rect:3", "like rect:1x9"),
        ("11/1", "Row 2 has 1 cells"),
        ("11/12", "Row 2 .* holds “2”"),
        ("11@a", "origin"),
        ("disk:501", "1001 × 1001"),
        ("square:99999999999999999999", "1001 × 1001"),
        ("1@5000,0", "1001 × 1001"),
        ([[1, 2]], "heights"),
        ([[1], [1, 1]], "equal length"),
        (3, "grid of numbers"),
        ({"height": [[1]]}, "heights"),
        ({"heights": [[1]], "origin": "top"}, "origin"),
    ],
)
def test_bad_elements(value, cause):
    with pytest.raises(ml.MorpholabError, match=f"^erosion, element: .*{cause}"):
        ml.erosion(np.zeros((2, 2), np.uint8), value)


@given(st.text("01x/@,:-. 9disklnerct", max_size=12))
def test_any_text_is_an_element_or_a_clear_error(text):
    try:
        made = ml.element(text)
    except ml.MorpholabError:
        return
    assert ml.element(str(made)).offsets.tolist() == made.offsets.tolist()
