"""Reading the grid in a figure. The expected cells are those that the figure was drawn from."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import morpholab as ml
from morpholab.figures import find_grid
from tests.figures import figure

CELLS = ml.grid("01100/11110/01000/00011")


def drawn(shades, texts=None, paper=255, line=0):
    """Cells of 30 pixels, 20 pixels from the figure's sides."""
    rows, columns = np.shape(shades)
    page = Image.new("L", (30 * columns + 41, 30 * rows + 41), paper)
    draw = ImageDraw.Draw(page)
    for (row, column), shade in np.ndenumerate(shades):
        x, y = 20 + 30 * column, 20 + 30 * row
        draw.rectangle((x, y, x + 30, y + 30), int(shade), line)
        if texts is not None:
            draw.text((x + 15, y + 15), str(texts[row][column]), 0, ImageFont.load_default(20), "mm")
    return np.array(page)


def read(pixels):
    with ml.collect_notes() as notes:
        return ml.read_grid(pixels).tolist(), " ".join(notes)


def test_nine_figures_in_ten_are_read_exactly():
    misses = []
    for seed in range(1000, 1010):
        pixels, cells, traits = figure(seed, longest=300)
        try:
            if not np.array_equal(ml.read_grid(pixels), cells):
                misses.append(traits)
        except ml.MorpholabError:
            misses.append(traits)
    assert len(misses) <= 1, misses


@pytest.mark.parametrize(
    "convert", [np.asarray, lambda f: f / 255, lambda f: f * np.uint16(257), lambda f: f > 200]
)
def test_any_kind_of_picture_is_read(convert):
    assert read(convert(drawn(np.where(CELLS, 150, 255)))) == (CELLS.tolist(), "")


def test_the_corners_follow_a_tilt():
    level = Image.fromarray(drawn(np.where(CELLS, 0, 255)))
    found = find_grid(np.asarray(level.rotate(2, Image.BICUBIC, fillcolor=255)))
    cos, sin = np.cos(np.radians(2)), np.sin(np.radians(2))
    turned = np.array([[-60, -75], [-60, 75], [60, 75], [60, -75]]) @ [[cos, sin], [-sin, cos]]
    assert found.cells.tolist() == CELLS.tolist()
    assert np.abs(found.corners - turned - (80.5, 95.5)).max() < 2


def test_one_mark_among_shaded_cells_is_the_origin():
    pixels = drawn(np.full((3, 3), 170))
    pixels[61:70, 91:100] = 0
    found = find_grid(pixels)
    assert (found.cells.tolist(), found.origin) == ([[True] * 3] * 3, (1, 2))


def test_light_cells_are_object_on_a_dark_slide():
    cells, notes = read(drawn(np.where(CELLS, 230, 30), paper=30, line=130))
    assert cells == CELLS.tolist()
    assert "light cells are taken as object" in notes


def test_the_largest_grid_is_read():
    element = np.pad(drawn([[150, 150, 255]]), ((0, 90), (0, 0)), constant_values=255)
    cells, notes = read(np.hstack([element, drawn(np.where(CELLS, 150, 255))]))
    assert cells == CELLS.tolist()
    assert "more than one grid" in notes


def test_zeros_and_ones_are_read():
    cells, notes = read(drawn(np.full(CELLS.shape, 255), CELLS.astype(int)))
    assert cells == CELLS.tolist()
    assert "two symbols" in notes


@pytest.mark.parametrize("stranger", [2, 6, 8])
def test_another_digit_is_refused(stranger):
    digits = CELLS.astype(int)
    digits[2, 2] = stranger
    with pytest.raises(ml.MorpholabError, match="Type them"):
        ml.read_grid(drawn(np.full(CELLS.shape, 255), digits))


def test_grey_levels_are_refused():
    with pytest.raises(ml.MorpholabError, match="many shades"):
        ml.read_grid(drawn(np.random.default_rng(0).permutation(20).reshape(4, 5) * 10 + 60))


def test_a_picture_without_a_grid_is_refused():
    y, x = np.indices((121, 161))
    ruled = y % 20 > 0
    bricks = ruled & ((x + y // 20 * 20) % 40 > 0)
    noise = np.random.default_rng(0).random((60, 60))
    for pixels in ruled, bricks, noise, np.zeros((1, 1)), np.full((30, 30), np.nan):
        with pytest.raises(ml.MorpholabError, match="No grid was found"):
            ml.read_grid(pixels)


@pytest.mark.parametrize("name", ["brick_lines.png", "handwriting_ruled.png"])
def test_a_photograph_is_refused(shared_images, name):
    with pytest.raises(ml.MorpholabError, match="No grid was found"):
        ml.read_grid(ml.read(shared_images / "task" / name))
