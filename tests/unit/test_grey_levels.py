import numpy as np
import pytest
import skimage.data
import skimage.exposure
import skimage.filters
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from morpholab.core.table import value_json
from tests.cases import variations
from tests.strategies import pictures, random_picture

coins = skimage.data.coins()
PHOTOS = {
    "coins": coins,
    "page": skimage.data.page(),
    "16 bits": skimage.data.camera() * np.uint16(200),
    "float": np.sqrt(coins / 255),
}


@pytest.mark.parametrize("method", ["li", "yen", "triangle"])
@pytest.mark.parametrize("name", PHOTOS)
def test_global_thresholds_agree_with_scikit_image(method, name):
    image = PHOTOS[name]
    expected = image > getattr(skimage.filters, f"threshold_{method}")(image)
    assert_array_equal(ml.threshold(image, method), expected)
    assert_array_equal(ml.threshold(image, method, objects="dark"), ~expected)


@pytest.mark.parametrize("method", ["sauvola", "niblack"])
@pytest.mark.parametrize("name", ["coins", "page", "16 bits"])
def test_local_thresholds_agree_with_scikit_image(method, name):
    image = PHOTOS[name]
    theta = getattr(skimage.filters, f"threshold_{method}")(image, 15, 0.3)
    assert_array_equal(ml.threshold(image, method, window=15, k=0.3, objects="dark"), image <= theta)


@pytest.mark.parametrize("method", ["otsu", "li", "yen", "triangle"])
def test_automatic_thresholds_with_few_levels(method):
    for row in ([0, 0, 255, 255], [4, 4, 4, 5], [4, 5, 5, 5]):
        for image in (np.uint8([row]), np.float32([row])):
            assert_array_equal(ml.threshold(image, method), image == max(row))
    with ml.collect_notes() as notes:
        assert not ml.threshold(np.full((2, 2), 77, np.uint8), method).any()
    assert "only one grey level" in notes[0]


def test_the_criterion_peaks_at_otsus_threshold_even_in_a_shortened_table():
    for image in (coins, random_picture("uint16", (90, 90), 0)):
        table = ml.threshold_criterion(image)
        assert len(table) <= 1025
        assert table["g"][np.nanargmax(table["f"])] == skimage.filters.threshold_otsu(image)


@given(pictures())
def test_a_histogram_counts_every_pixel_once(image):
    table = ml.histogram(image)
    assert len(table) <= 256
    assert table["h" if image.ndim == 2 else "green"].sum() == image.shape[0] * image.shape[1]


def test_histograms_agree_with_numpy():
    assert_array_equal(ml.histogram(coins)["h"], np.bincount(coins.ravel()))
    signed = np.random.default_rng(0).normal(size=(30, 30))
    counts, edges = np.histogram(signed, 16)
    assert_array_equal(ml.histogram(signed, bins=16)["h"], counts)
    assert_allclose(ml.histogram(signed, bins=16)["g"], edges[:-1])


def test_the_predicted_histogram_is_that_of_the_result():
    predicted = ml.predicted_histogram(coins, "0 128 255/0 255 0")["predicted"]
    assert_array_equal(predicted, np.bincount(ml.grey_transform(coins, "0 128 255/0 255 0").ravel()))


def test_equalisation_agrees_with_scikit_image():
    share = skimage.exposure.equalize_hist(coins)  # t / N, which keeps the darkest level above 0
    expected = np.floor(255 * (share - share.min()) / (1 - share.min()) + 0.5).astype(np.uint8)
    assert_array_equal(ml.equalise(coins), expected, strict=True)
    assert_array_equal(ml.equalise(np.full((2, 2), 77, np.uint8)), 77)
    assert_array_equal(ml.equalise(np.array([[0.1, np.nan, 0.2, 0.9]])), [[0, np.nan, 0.5, 1]])


def test_clahe_is_scikit_images_at_the_pictures_depth():
    for image in (coins, skimage.data.astronaut()[:128, 100:300]):
        assert_allclose(ml.clahe(image), 255 * skimage.exposure.equalize_adapthist(image), atol=3)


def test_values_widen_or_clip_but_never_wrap():
    row = np.uint8([[0, 1, 250]])
    with ml.collect_notes() as notes:
        assert ml.brightness(row, 10).tolist() == [[10, 11, 255]]
    assert notes == ["Values clipped to the range 0 to 255: 1."]
    assert ml.brightness(row, -10, clip=False).tolist() == [[-10, -9, 240]]
    assert ml.grey_transform(row, "0 250/-5 995").tolist() == [[-5, -1, 995]]
    assert ml.equalise(row, levels=1001).tolist() == [[0, 500, 1000]]
    assert ml.increase_levels(row, 2501, old_levels=251).tolist() == [[3, 837, 1670]]


def test_fewer_and_more_levels():
    ramp = np.arange(256, dtype=np.uint8)[None]
    assert_array_equal(ml.reduce_levels(ramp, 8, spread=False), ramp // 32)
    assert_array_equal(ml.reduce_levels(ramp, 2), 255 * (ramp >= 128))
    assert np.unique(ml.increase_levels(ramp // 128)).tolist() == [0, 85, 170, 255]


ENTRIES = [
    entry
    for entry in ml.list_operations()
    if entry["family"] in ("tone", "edges", "noise") and "grey" in entry["inputs"][0]["kinds"]
]


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["id"])
def test_signed_and_undefined_pixels_give_a_result_or_a_message(entry):
    signed = ml.laplacian(coins[:12, :12], border="undefined")
    for image in (signed, np.abs(signed), np.full((3, 3), np.nan), np.int64([[-70000, 3], [9, 70000]])):
        inputs = [image if "grey" in slot["kinds"] else image > 0 for slot in entry["inputs"]]
        for params in variations(entry, "float64"):
            try:
                result, refusal = getattr(ml, entry["id"])(*inputs, **params), ""
            except ml.MorpholabError as error:
                refusal = str(error)
            if refusal:
                assert "defined" in refusal or "negative" in refusal
            else:
                assert value_json(result) if entry["measures"] else result.shape == image.shape


def test_a_table_must_ascend():
    with pytest.raises(ml.MorpholabError, match="must ascend"):
        ml.grey_transform(coins, "0 9 9/1 2 3")
