"""Reading, drawing and viewing a photograph take little more memory than their results."""

import tracemalloc

import numpy as np
import PIL.Image
import pytest
from numpy.testing import assert_array_equal

import morpholab as ml
from morpholab.bridge import requests
from morpholab.core import strips
from morpholab.io import display
from morpholab.io.changes import changes, overlay
from morpholab.io.encode import encode
from morpholab.io.reduction import reduced
from morpholab.recipes.cache import Cache
from tests.files import opened, saved
from tests.viewing import view

SHAPE = (1200, 1600)


def bytes_a_pixel(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / (SHAPE[0] * SHAPE[1])
    finally:
        tracemalloc.stop()


def picture(form, shape=SHAPE):
    levels = np.random.default_rng(0).integers(0, 256, (*shape, 3) if form == "colour" else shape, np.uint8)
    match form:
        case "binary":
            return levels > 127
        case "labels":
            return levels.astype(np.int32) * 3
        case "uint16":
            return levels * np.uint16(200)
        case "float":
            return levels / 255
        case "signed":
            return levels - 100.0
    return levels


def drawn(image):
    return display.draw(image, display.scale_of(image, stretch=True))


def overlaid(image):
    return overlay(drawn(image), image, display.scale_of(image)).drawing


FORMS = ["binary", "grey", "colour", "uint16", "labels", "float", "signed"]


@pytest.mark.parametrize("form", FORMS)
def test_showing_a_picture_takes_little_beside_the_drawing(form):
    image = picture(form)
    drawing = 3 if form == "colour" else 1
    difference = {"binary": 0, "grey": 2, "colour": 2}.get(form, 8)
    assert bytes_a_pixel(lambda: drawn(image)) < drawing + 1
    assert bytes_a_pixel(lambda: display.histogram(image, display.scale_of(image))) < 2
    assert bytes_a_pixel(lambda: changes(image, image[::-1])) < difference + 2
    assert bytes_a_pixel(lambda: overlaid(image)) < drawing + 4.5
    assert bytes_a_pixel(lambda: reduced(image, 2)) < 3


@pytest.mark.parametrize("form", FORMS)
def test_strips_leave_no_seams(form, monkeypatch):
    image = picture(form, (23, 9))
    if image.dtype.kind == "f":
        image[11, 4] = np.nan

    def shown():
        change = changes(image, image[::-1])
        drawings = drawn(image), overlaid(image), change.drawing
        return [*(one.rgb() for one in drawings), change.gained, change.lost, reduced(image, 3)]

    whole = shown()
    monkeypatch.setattr(strips, "STRIP_PIXELS", 20)
    for ours, expected in zip(shown(), whole, strict=True):
        assert_array_equal(ours, expected, strict=True)


def test_a_turned_jpeg_is_held_twice_at_most():
    exif = PIL.Image.Exif()
    exif[0x0112] = 6
    file = saved(picture("colour"), "JPEG", exif=exif)
    assert_array_equal(ml.read(file), np.rot90(opened(file), -1), strict=True)
    assert bytes_a_pixel(lambda: ml.read(file)) < 6.5  # Pillow's own memory is not traced
    upright = saved(picture("colour"), "JPEG")
    assert bytes_a_pixel(lambda: ml.read(upright)) < 4.5


def test_transparency_is_flattened_in_strips():
    layers = np.dstack([np.full((*SHAPE, 3), 255, np.uint8), picture("grey")])
    layers[-1, -1] = 0, 9, 0, 255  # all that would show on white
    file = saved(layers, compress_level=0)
    expected = np.full((*SHAPE, 3), 255)
    expected[-1, -1] = 0, 9, 0
    assert_array_equal(ml.read(file), expected)
    assert bytes_a_pixel(lambda: ml.read(file)) < 8


@pytest.mark.parametrize("form", ["float", "signed"])
def test_saving_rounds_in_strips(form):
    image = picture(form)
    assert bytes_a_pixel(lambda: encode(image, "bmp")) < 3


def test_a_histogram_counts_every_strip():
    image = picture("grey")
    assert display.histogram(image, display.scale_of(image))["channels"] == [
        np.bincount(image.ravel()).tolist()
    ]


def test_a_binary_picture_is_sent_once():
    _, buffers = view(picture("binary"), {"op": "complement"})
    assert sum(buffer.nbytes for buffer in buffers) < 2.01 * SHAPE[0] * SHAPE[1]  # before and after


def test_the_histogram_comes_without_the_pixels_that_the_page_holds():
    image = picture("colour", (20, 30))
    key = view(image)[0]["layers"]["after"]["key"]
    scene, buffers = view(image, histogram=True, held=[key])
    assert (scene["layers"]["after"]["heldKey"], buffers) == (key, [])
    assert list(map(sum, scene["layers"]["after"]["histogram"]["channels"])) == [600] * 3


def test_a_cache_keeps_what_was_used_and_the_latest_of_the_rest():
    cache = Cache(capacity=10**9)
    for key in "abcd":
        cache.put(key, key, 1_000_000)
    with pytest.raises(KeyError), cache.keeping_only_used(spare=0):
        raise KeyError
    with cache.keeping_only_used(spare=2_500_000):
        cache.get("a")
        cache.put("e", "e", 5_000_000)
    assert [cache.get(key) for key in "abcde"] == ["a", None, "c", "d", "e"]
    assert 8_000_000 < cache.size < 8_100_000


def test_earlier_results_and_pictures_do_not_pile_up():
    image = picture("float")
    for number in range(6):
        view(image + number, {"op": "translate"}, {"op": "complement"})
    assert requests.picture_cache.size < requests.SPARE_BYTES + 1.01 * image.nbytes
    assert 2 * image.nbytes < requests.result_cache.size < requests.SPARE_BYTES + 2.01 * image.nbytes
