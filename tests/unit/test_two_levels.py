import numpy as np
import pytest

import morpholab as ml


def test_the_worked_example():
    image = np.uint8([[1, 2, 4, 6, 7], [2, 1, 3, 4, 5], [7, 2, 6, 9, 1], [4, 1, 2, 1, 2]])
    assert ml.threshold_min_max(image, 4, 2, 8).tolist() == [
        [2, 2, 8, 8, 8],
        [2, 2, 2, 8, 8],
        [8, 2, 8, 8, 2],
        [8, 2, 2, 2, 2],
    ]


@pytest.mark.parametrize(
    ("image", "params", "expected"),
    [
        (np.uint8([[10, 20, 30]]), {}, np.uint8([[0, 255, 255]])),
        (np.uint8([[10, 30]]), {"maximum": 1000}, np.uint16([[0, 1000]])),
        (np.uint8([[10, 30]]), {"minimum": -1, "maximum": 1}, np.float64([[-1, 1]])),
        (np.uint8([[10, 30]]), {"minimum": 9, "maximum": 0.5}, np.float64([[9, 0.5]])),
        (np.float32([[0.1, np.nan, 0.9]]), {}, np.float32([[0, 0, 1]])),
        (ml.grid("01"), {"minimum": 2, "maximum": 8}, np.uint8([[2, 8]])),
    ],
)
def test_min_and_max_are_kept_exactly(image, params, expected):
    np.testing.assert_array_equal(ml.threshold_min_max(image, **params), expected, strict=True)
