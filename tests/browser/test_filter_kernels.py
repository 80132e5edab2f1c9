"""The SIMD filters on pictures large enough to go through in many strips and pieces."""

import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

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
