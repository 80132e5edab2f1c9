"""A run with a cache gives what a run without one gives, and computes only what has changed."""

import itertools

import numpy as np
from numpy.testing import assert_array_equal

import morpholab as ml
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import parse
from morpholab.recipes.run import Output, run_to_end
from tests.strategies import random_picture

PICTURES = {name: Output(random_picture("uint8", (9, 11), seed), name) for seed, name in enumerate("abc")}


def run(steps, cache, first="a", second="b"):
    given = {"input": PICTURES[first], "other": PICTURES[second]}
    return run_to_end(parse({"format": 1, "steps": steps}), given, cache)[0]


def test_whatever_changes_a_result_changes_its_key():
    firsts = [
        {"op": "erosion"},
        {"op": "dilation"},
        {"op": "erosion", "enabled": False},
        {"op": "erosion", "params": {"depth": 2}},
        {"op": "erosion", "params": {"element": "110"}},
        {"op": "erosion", "params": {"element": "011"}},
        {"op": "translate", "params": {"rows": 1}},
        {"op": "translate", "params": {"columns": 1}},
        {"op": "erosion", "params": {"element": {"heights": [[1, 9]]}}},
        {"op": "erosion", "params": {"element": {"heights": [[1, 9]], "origin": [0, 0]}}},
    ]
    cache, seen = Cache(10**8), set()
    cases = list(itertools.product(firsts, (["made", "other"], ["other", "made"]), ("ab", "cb", "ac")))
    for first, inputs, names in cases:
        steps = [first | {"id": "made"}, {"op": "difference", "inputs": inputs}]
        wanted = run(steps, None, *names).image
        assert_array_equal(run(steps, cache, *names).image, wanted, strict=True)
        seen.add(wanted.tobytes())
    assert len(seen) == len(cases), "equal results would hide a shared key"


def test_a_measurement_is_keyed_by_the_curves_that_it_reads():
    cache, steps = Cache(10**8), [{"op": "threshold"}, None, {"op": "chain_codes"}]
    for which in "outer", "all":
        steps[1] = {"op": "trace_contours", "params": {"which": which}}
        assert len(run(steps, cache).value) == len(
            ml.trace_contours(ml.threshold(PICTURES["a"].image), which=which)
        )


def test_an_unchanged_step_is_not_computed_again_and_keeps_its_notes():
    cache = Cache(10**8)
    first = run([{"op": "threshold", "params": {"objects": "dark", "method": "otsu"}}], cache)
    again = run(
        [{"op": "threshold", "id": "renamed", "params": {"method": "otsu", "objects": "dark"}}], cache
    )
    assert np.shares_memory(first.image, again.image)
    assert "Otsu" in again.notes[0]
