"""The SIMD filters on pictures large enough to go through in many strips and pieces."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.browser.test_engine import one_step
from tests.strategies import FORMS, random_picture


@pytest.mark.parametrize("form", FORMS)
def test_medians_and_sums_over_many_strips_agree_with_scipy(engine, form):
    image = random_picture(form, (301, 467), seed=4)
    for size in (3, 5):
        expected = ndimage.median_filter(image, (size, size, 1)[: image.ndim], mode="nearest")
        assert_array_equal(
            engine.run(one_step("median", {"size": size}), image)["image"], expected, strict=True
        )
    expected = ndimage.uniform_filter(image.astype(float), (23, 23, 1)[: image.ndim], mode="nearest")
    assert_allclose(engine.run(one_step("mean", {"size": 23, "rounded": False}), image)["image"], expected)


def test_the_limits_of_numbers_are_handled_as_natively(engine):
    """Here numpy's default integer has 32 bits, and the sums are WebAssembly's."""
    levels = random_picture("uint8", (20, 30), seed=5) // 64
    levels[4:15, 4:15] = 3
    holed = levels * 0.1
    holed[17, 20] = np.nan
    steps = [
        ("threshold", {}),
        ("threshold", {"method": "niblack", "window": 3}),
        ("sobel", {"output": "direction"}),
        ("mean", {}),
        ("bunching", {"size": 2}),
        ("brightness", {"amount": -1}),
        ("rotate", {"angle": 90}),
        ("resize", {"scale": 2, "sampling": "bicubic"}),
    ]
    cases = [(image, *step) for image in (holed, levels.astype(np.int64) + 2**60) for step in steps]
    large = random_picture("colour", (700, 600), seed=6)
    for image, op, params in [*cases, (large, "gaussian", {}), (large, "to_grey", {})]:
        found, expected = engine.run(one_step(op, params), image)["image"], getattr(ml, op)(image, **params)
        if expected.dtype.kind == "f":
            assert_allclose(found, expected, atol=1e-9, err_msg=op, strict=True)
        else:
            assert_array_equal(found, expected, op, strict=True)
