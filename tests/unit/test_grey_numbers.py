"""The grey operations at the limits of their numbers: white, narrow and wide integers, noise, NaN."""

import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import skimage.data
import skimage.exposure
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from morpholab import grid
from morpholab.core import strips
from morpholab.kernels.strips import filter_by_strips
from morpholab.teaching.pixels.context import EXPLAINERS
from tests.cases import forms_of, inputs_for, variations
from tests.unit.test_explain import agree

coins = skimage.data.coins()[20:110, 20:120]


def noted(function, *args, **params):
    with ml.collect_notes() as notes:
        return function(*args, **params), notes


@pytest.mark.parametrize(
    ("image", "constant", "expected"),
    [
        (np.array([[0, 0.25, 0.75]]), 0.5, [0.5, 0.75, 1]),
        (np.array([[0, 0.25, 0.75]]), -0.5, [0, 0, 0.25]),
        (np.array([[0.0, 64, 200]]), 10, [10, 74, 210]),
        (np.float32([[0, 64, 200]]), 100, [100, 164, 255]),
        (np.array([[0.0, 1000, 65000]]), 1000, [1000, 2000, 65535]),
        (np.float16([[0, 1024]]), 1e5, [65535, 65535]),
        (np.int16([[-50, 1000, 32000]]), 1000, [950, 2000, 33000]),
        (np.int8([[-100, 100]]), 200, [100, 255]),
        (np.int64([[0, 2**60 + 3, 2**60 + 9]]), 2, [2, 2**60 + 5, 2**60 + 9]),
    ],
)
def test_every_clip_stops_at_the_pictures_white(image, constant, expected):
    assert ml.arithmetic(image, constant=constant, out_of_range="clip").tolist() == [expected]
    assert ml.brightness(image, constant).tolist() == [expected]


def test_filters_clip_at_white_too():
    for white in 1, 255, 65535:
        row = np.array([[0, 0.25, 0.75]]) * white
        assert ml.convolution(row, "2", out_of_range="clip").tolist() == [[0, white / 2, white]]
        assert ml.sharpen(row).tolist() == [[0, 0, white]]
        assert ml.kirsch(row, out_of_range="clip").tolist() == [[white] * 3]
    assert ml.arithmetic(np.array([[0.5]]), np.array([[200.0]]), out_of_range="clip").tolist() == [[200.5]]
    assert ml.brightness(np.uint8([[250]]), 20, white=1000).tolist() == [[270]]
    result, notes = noted(
        ml.convolution, np.uint8([[9] * 3]), "1 1 1", border="undefined", out_of_range="clip"
    )
    assert (result.tolist(), notes) == ([[0, 27, 0]], ["Undefined pixels set to 0: 2."])


def test_signed_types_widen_rather_than_saturate():
    assert ml.gamma(np.int16([[0, 10000, 20000, 30000]]), 0.5).tolist() == [[0, 25600, 36204, 44340]]
    assert_array_equal(ml.gamma(np.int16([[0, 10000]]), 0.5), np.int16([[0, 25600]]), strict=True)
    assert ml.gamma(np.int8([[100]]), 0.5).tolist() == [[160]]
    assert ml.bunching(np.int8([[-128, 9]]), 5).tolist() == [[-130, 5]]
    deep = coins * np.uint16(128)
    for function in ml.clahe, ml.sharpen, ml.multiplicative_noise, ml.equalise:
        assert_array_equal(function(deep.astype(np.int16)), function(deep))


@pytest.mark.parametrize("sampling", ["bilinear", "bicubic"])
@pytest.mark.parametrize("stray", [np.nan, np.inf])
def test_resampling_keeps_an_undefined_pixel_local(sampling, stray):
    image = np.ones((40, 40))
    image[20, 20] = stray
    larger, side = ml.resize(image, 2, sampling=sampling), 4 if sampling == "bilinear" else 8
    expected = np.ones((80, 80))
    expected[41 - side // 2 : 41 + side // 2, 41 - side // 2 : 41 + side // 2] = stray
    assert_allclose(larger, expected)
    assert_array_equal(ml.rotate(image, 90, sampling=sampling), np.rot90(image))
    assert 0 < (~np.isfinite(ml.rotate(image, 30, sampling=sampling))).sum() <= 20
    assert (~np.isfinite(ml.forward_map(image, "2 0/0 2", fill="segment", sampling="bilinear"))).sum() == 9


def test_what_is_not_read_may_be_undefined():
    pixel = np.array([[[0.5, np.nan, 0.25]]])
    assert ml.to_grey(pixel, weights="red").tolist() == [[0.5]]
    assert ml.mix_channels(pixel, 1, 0, -1).tolist() == [[0.25]]


def test_resampling_rounds_a_negative_half_up():
    assert ml.resize(np.int16([[-2, 0]]), rows=1, columns=4).tolist() == [[-2, -1, 0, 0]]


@pytest.mark.parametrize("strays", [[65535], [0, 65535, 9000], range(1300, 65535, 1700)])
@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_hot_pixels_do_not_flatten_clahe(strays, dtype):
    y, x = np.indices((64, 64))
    clean = (1000 + (7 * x + 13 * y) % 200).astype(dtype)
    hot = clean.copy()
    hot[0, : len(strays)] = strays
    result, notes = noted(ml.clahe, hot)
    assert len(np.unique(result[32:, 32:])) > 300
    assert np.abs(result[32:, 32:] - ml.clahe(clean)[32:, 32:].astype(float)).mean() < 0.05 * 65535
    assert "Outlier pixels" in notes[0]


def test_clahe_clips_nothing_in_an_ordinary_deep_picture():
    deep = coins * np.uint16(200)
    assert_allclose(ml.clahe(deep) / 65535, skimage.exposure.equalize_adapthist(deep), atol=0.01)


@pytest.mark.parametrize("value", [0.1, 0.7, 1e7 + 0.1, -3.3e-20, 1.1e160])
def test_flat_floats_have_no_structure(value):
    flat = np.full((20, 20), value)
    assert not ml.threshold(flat, "niblack", window=3).any()
    assert not ml.threshold(flat, "sauvola", window=5, k=0).any()
    assert not ml.canny(flat).any()
    assert not ml.kirsch(flat, output="direction").any()
    assert not ml.convolution(flat, "0.1 0.2 -0.3").any()
    for function in ml.sobel, ml.prewitt, ml.roberts:
        assert np.isnan(function(flat, output="direction")).all()
    for function in ml.laplacian_of_gaussian, ml.difference_of_gaussians, lambda f: ml.laplacian(f, "n8"):
        assert not function(flat).any()
    resampled = ml.resize(flat, 1.7, sampling="bicubic")
    assert not ml.threshold(resampled).any()
    assert_allclose(ml.equalise(resampled), value)


@pytest.mark.parametrize(("step", "ground"), [(1e-10, 0), (1e-3, 1e7), (1, 1e9), (1e30, 0)])
def test_structure_is_found_at_any_size_and_on_any_ground(step, ground):
    edge = np.tile([0.0] * 6 + [step] * 6, (6, 1)) + ground
    assert_array_equal(ml.canny(edge), np.tile(grid("000001000000"), (6, 1)))
    assert ml.zero_crossings(ml.laplacian(edge)).sum() == 6
    assert_array_equal(
        ml.threshold(coins * float(step) + ground, "niblack", window=7),
        ml.threshold(coins, "niblack", window=7),
    )


def test_a_marker_for_missing_data_hides_no_structure_elsewhere():
    marked = coins / 255
    marked[0, 0] = -3.4e38
    for function in (
        ml.sobel,
        lambda f: ml.canny(f, high=0.2, stage="classes"),
        lambda f: ml.zero_crossings(ml.laplacian_of_gaussian(f)),
        lambda f: ml.threshold(f, "niblack", window=7),
    ):
        assert_array_equal(function(marked)[15:], function(coins / 255)[15:])


@pytest.mark.parametrize("dtype", [np.int64, np.uint64])
def test_integers_of_64_bits_are_exact_over_their_whole_range(dtype):
    low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
    row = [low, low + 1, high - 3, high - 2, high]
    image = np.array([row], dtype)
    assert ml.forward_difference(image, output="x").tolist() == [[1, float(high - 4 - low), 1, 2, 0]]
    assert ml.bunching(image, 2).tolist() == [[value // 2 * 2 for value in row]]
    assert ml.resize(image, 2, sampling="nearest")[0, ::2].tolist() == row
    assert ml.rotate(image, 180).tolist() == [row[::-1]]
    assert ml.equalise(image, levels=5).tolist() == [[0, 1, 2, 3, 4]]
    assert ml.histogram(image, bins=2)["h"].tolist() == [2, 3]
    assert ml.compare(image, image[:, [0, 1, 3, 3, 4]])["largest"].tolist() == [1]
    grey = Fraction(299 * row[2] + 587 * row[3] + 114 * row[4], 1000)
    assert ml.to_grey(image[None, :, 2:]).tolist() == [[round(grey)]]
    top = np.array([[high - 9, high - 9, high]], dtype)
    assert ml.mean(top).tolist() == [[high - 9, high - 6, high - 3]]
    for method in "otsu", "li", "yen", "triangle", "manual":
        assert_array_equal(ml.threshold(top, method), grid("001"))


def test_kirsch_thresholds_one_mask():
    image = np.uint8([[0, 0, 0], [0, 0, 0], [30, 30, 30]])
    assert_array_equal(ml.kirsch(image, number=3, threshold=100), grid("000/000/000"))
    assert_array_equal(ml.kirsch(image, number=7, threshold=100), grid("000/111/111"))


@pytest.mark.parametrize(
    ("function", "params", "words"),
    [
        (ml.forward_map, {"sampling": "bilinear"}, "sampling has no effect together with fill=none."),
        (ml.kirsch, {"threshold": 9, "out_of_range": "clip"}, "out_of_range has no effect"),
        (ml.threshold, {"window": 9}, "window has no effect together with method=otsu."),
        (ml.to_grey, {"weights": "red"}, "weights has no effect on a grey picture."),
        (ml.arithmetic, {"other": coins, "constant": 3}, "constant has no effect together with other."),
        (ml.reduce_levels, {"white": 0}, "White cannot be 0"),
        (ml.adaptive_median, {"max_size": 4}, "3 at most"),
    ],
)
def test_a_parameter_without_effect_is_named(function, params, words):
    assert any(words in text for text in noted(function, coins, **params)[1])
    assert not any(words in text for text in noted(function, coins)[1])


FILTERS = [
    entry
    for entry in ml.list_operations()
    if entry["family"] in ("tone", "edges", "noise", "geometry", "sets")
]


@pytest.mark.parametrize("entry", FILTERS, ids=lambda entry: entry["id"])
def test_strips_leave_no_seam(entry, monkeypatch):
    form = next(one for one in ("colour", "float64", "bool") if one in forms_of(entry))
    inputs = [
        np.concatenate([one, one[::-1], one, one, one[::-1], one, one])[:, :33]
        for one in inputs_for(entry, form)
    ]

    def results():
        made = [noted(getattr(ml, entry["id"]), *inputs, **params) for params in variations(entry, form)]
        return [(dict(one.columns) if isinstance(one, ml.Table) else {"": one}, notes) for one, notes in made]

    whole = results()
    monkeypatch.setattr(strips, "STRIP_PIXELS", 1000)
    monkeypatch.setattr(filter_by_strips, "__defaults__", (*filter_by_strips.__defaults__[:-1], 1000))
    for (found, notes), (expected, expected_notes) in zip(results(), whole, strict=True):
        assert notes == expected_notes
        for name in expected if entry["id"] != "hole_contour" else ():
            assert_allclose(found[name], expected[name], rtol=1e-12, strict=True)


@pytest.mark.parametrize(
    ("function", "dtype", "params"),
    [
        (ml.to_grey, np.uint8, {}),
        (ml.threshold, np.uint8, {}),
        (ml.threshold, np.uint16, {}),
        (ml.threshold, np.float32, {"method": "li"}),
        (ml.threshold, np.uint8, {"method": "sauvola", "window": 5}),
        (ml.gamma, np.uint8, {}),
        (ml.brightness, np.uint8, {}),
    ],
)
def test_little_memory_is_taken_beyond_the_result(function, dtype, params):
    image = np.tile(coins, (40, 15)).astype(dtype)
    image = np.dstack([image] * 3) if function is ml.to_grey else image
    tracemalloc.start()
    try:
        result = function(image, **params)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 2.5 * result.nbytes


EXPLAINED = [entry for entry in FILTERS if entry["id"] in EXPLAINERS and "uint8" in forms_of(entry)]


@pytest.mark.parametrize("entry", EXPLAINED, ids=lambda entry: entry["id"])
def test_explanations_follow_these_rules_too(entry):
    levels = np.array(
        [[7, 7, 7, 7, 1, 3, 9], [7, 7, 7, 7, 2, 2, 0], [7, 7, 7, 7, 3, 1, 9], [7, 7, 7, 4, 5, 6, 7]]
    )
    holed = levels * 25.0
    holed[0, 6] = np.nan
    for image in levels * 0.1, holed, (levels * 3600).astype(np.int16), (levels * 14).astype(np.int8):
        others = [levels > 4 if slot["kinds"] == ("binary",) else image[::-1] for slot in entry["inputs"][1:]]
        for params in variations(entry, "uint8"):
            if not params or {"output", "method", "out_of_range"} & params.keys():
                agree(entry["id"], [image, *others], params, [(1, 1), (1, 4), (1, 5), (2, 6)])
