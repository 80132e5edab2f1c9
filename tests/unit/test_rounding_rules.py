"""The rounding rules and the equalisation formulas, against exact fractions and a printed table."""

import math
from fractions import Fraction

import numpy as np
import pytest

import morpholab as ml

RULES = {"half-up": lambda x: math.floor(x + Fraction(1, 2)), "half-even": round, "down": math.floor}
PICTURE = np.random.default_rng(3).integers(0, 8, (8, 8), dtype=np.uint8)
AVERAGES = {
    "mean": {"size": 2},
    "low_pass": {},
    "k_nearest_mean": {"k": 4},
    "outlier": {"delta": 0},
    "pseudo_median": {},
}
FORMULAS = {
    "usual": lambda t, first, n, rounded: rounded(Fraction(4 * (t - first), n - first)),
    "textbook": lambda t, first, n, rounded: max(rounded(Fraction(5 * t, n)) - 1, 0),
    "gonzalez-woods": lambda t, first, n, rounded: rounded(Fraction(4 * t, n)),
}


def explained(op, image, **params):
    return [
        [ml.explain(op, image, (row, column), **params).value for column in range(image.shape[1])]
        for row in range(len(image))
    ]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("op", AVERAGES)
def test_an_average_and_its_explanation_round_by_the_rule(op, rule):
    exact = getattr(ml, op)(PICTURE, **AVERAGES[op], rounded=False)
    assert (exact % 2 == 0.5).any(), "the picture needs a half on which the rules differ"
    expected = [[RULES[rule](Fraction(value)) for value in row] for row in exact.tolist()]
    assert getattr(ml, op)(PICTURE, **AVERAGES[op], rounding=rule).tolist() == expected
    assert explained(op, PICTURE, **AVERAGES[op], rounding=rule) == expected


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("formula", FORMULAS)
def test_equalisation_and_its_explanation_round_by_the_rule(formula, rule):
    for n in (8, 9, 10):  # each of these puts halves into one formula
        ramp = np.arange(n, dtype=np.uint8)[None]
        expected = [[FORMULAS[formula](t, 1, n, RULES[rule]) for t in range(1, n + 1)]]
        assert ml.equalise(ramp, formula, levels=5, rounding=rule).tolist() == expected
        assert explained("equalise", ramp, formula=formula, levels=5, rounding=rule) == expected


def test_gonzalez_and_woods_three_bit_example():
    image = np.repeat(np.arange(8, dtype=np.uint8), [790, 1023, 850, 656, 329, 245, 122, 81]).reshape(64, 64)
    assert ml.equalisation_table(image, "gonzalez-woods", levels=8)["f"].tolist() == [1, 3, 5, 6, 6, 7, 7, 7]
    equalised = ml.equalise(image, "gonzalez-woods", levels=8)
    assert np.bincount(equalised.ravel()).tolist() == [0, 790, 0, 1023, 0, 850, 985, 448]
