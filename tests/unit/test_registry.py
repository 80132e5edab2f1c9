"""What holds for every operation. A new one is covered as soon as it is registered."""

import doctest
import importlib
import json
import pickle
import pkgutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import morpholab as ml
from morpholab.core.registry import operation
from morpholab.core.table import value_json
from tests.cases import NEEDED, forms_of, input_forms, inputs_for, variations
from tests.strategies import pictures, shapes

CATALOGUE = ml.list_operations()
MODULES = [module.name for module in pkgutil.walk_packages(ml.__path__, "morpholab.")]
grey = np.zeros((3, 3), np.uint8)


@pytest.mark.slow
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
@settings(max_examples=15)
@given(st.data())
def test_operations_are_pure(entry, data):
    form = data.draw(st.sampled_from(forms_of(entry)))
    if form == "curves" or entry["family"] == "hough":  # these rightly refuse an empty picture
        inputs = inputs_for(entry, form)
    else:
        shape = data.draw(shapes)
        inputs = [data.draw(pictures([one], st.just(shape))) for one in input_forms(entry, form)]
    arrays = [curve.points for curve in inputs[0]] + inputs[1:] if form == "curves" else inputs
    for array in arrays:
        array.flags.writeable = False
    first, second = (getattr(ml, entry["id"])(*inputs, **NEEDED.get(entry["id"], {})) for _ in range(2))
    if entry["measures"]:
        assert json.dumps(value_json(first), allow_nan=False) == json.dumps(value_json(second))
    else:
        np.testing.assert_array_equal(first, second, strict=True)
        assert first.shape[:2] == arrays[-1].shape[:2] or entry["family"] == "geometry"
        assert not any(np.shares_memory(first, array) for array in arrays)


@pytest.mark.slow
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_the_twins_give_the_same_results_without_scipy(entry, request):
    def results():
        for form in forms_of(entry):
            for params in variations(entry, form):
                made = getattr(ml, entry["id"])(*inputs_for(entry, form), **params)
                yield json.dumps(value_json(made)) if entry["measures"] else made

    expected = list(results())
    request.getfixturevalue("as_in_the_page")
    for found, native in zip(results(), expected, strict=True):
        np.testing.assert_array_equal(found, native, strict=True)


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_operations_describe_themselves(entry):
    assert entry["id"] in ml.__all__
    assert 20 < len(entry["summary"]) <= 100
    assert ">>>" in getattr(ml, entry["id"]).__doc__
    assert json.loads(json.dumps(entry))["id"] == entry["id"]


def test_docstring_examples():
    names = {"np": np, "grid": ml.grid, "grid_text": ml.grid_text}
    results = [
        doctest.testmod(importlib.import_module(name), extraglobs=names) for name in ["morpholab", *MODULES]
    ]
    assert sum(result.attempted for result in results) > len(CATALOGUE)
    assert sum(result.failed for result in results) == 0


def test_importing_loads_neither_scipy_nor_scikit_image():
    code = "import sys, morpholab.bridge; print([m for m in ('scipy', 'skimage') if m in sys.modules])"
    pysrc = Path(ml.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=pysrc, text=True).strip() == "[]"


def test_a_parameter_without_a_type_is_refused_when_declared():
    def vague(size: int = 3): ...

    with pytest.raises(TypeError, match="size needs an Annotated hint"):
        operation("Vague", family="sets")(vague)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ml.erosion(grey, depth=0), "erosion, depth: 0 is too small. Use 1 or more"),
        (lambda: ml.erosion(grey, depth=1.5), "whole number"),
        (lambda: ml.erosion(grey, depth=10**400), "needs a number"),
        (lambda: ml.erosion(grey, depth=True), "needs a number"),
        (lambda: ml.erosion(grey, border="warp"), "border: .*Did you mean “wrap”"),
        (lambda: ml.erosion(grey, elemnt="11"), "Did you mean “element”"),
        (lambda: ml.erosion(grey, "11", 2), "by position"),
        (lambda: ml.erosion("coins.png"), "morpholab.read"),
        (lambda: ml.erosion(np.zeros((2, 2, 4))), r"got shape \(2, 2, 4\)"),
        (lambda: ml.erosion(np.zeros((0, 3))), "at least one pixel"),
        (lambda: ml.erosion(grey > 0, "ball:2"), "Use a flat element"),
        (lambda: ml.erosion(np.broadcast_to(np.uint8(0), (9000, 9000))), "64 megapixels"),
        (lambda: ml.closing(grey > 0, "square:1001", depth=20), "padding .* 64 megapixels"),
        (lambda: ml.hit_or_miss(grey + 7), "needs a binary picture, but got a grey one. Add a threshold"),
        (lambda: ml.hit_or_miss(grey, "xx/xx"), "template is empty"),
        (lambda: ml.threshold(np.zeros((2, 2, 3))), "Add a to_grey step"),
        (lambda: ml.threshold(grey, "otsu", level=3), "level applies only when method is “manual”"),
        (
            lambda: ml.fill_holes(ml.grid("10"), seeds=[(0, 0)]),
            r"\(0, 0\) lies on an object. Move it into a hole",
        ),
        (lambda: ml.label(ml.grid("10"), seeds=[(0, 1)]), r"\(0, 1\) lies on the background"),
        (lambda: ml.label(ml.grid("10"), seeds=[(-1, 0)]), "outside the picture of 1 × 2"),
        (lambda: ml.label(ml.grid("10"), seeds=[0, 0]), "seeds: Give a list of"),
        (lambda: ml.label(ml.grid("10"), connectivity=6), "Use one of: 4, 8"),
        (lambda: ml.thinning(grey + 7), "Add a threshold"),
        (lambda: ml.thinning(np.int32([[1, 2]])), "threshold step with level 1"),
        (lambda: ml.thinning(grey, ["010", "xxx"]), "Template 2: The template is empty"),
        (lambda: ml.thinning(grey, []), "list of 1 to 64 templates"),
        (lambda: ml.reconstruction(grey, grey[:1]), "differ in size"),
        (lambda: ml.reconstruction(grey > 0, grey), "reconstruction, mask: .*Add a threshold"),
        (lambda: ml.regional_maxima(np.array([[np.nan]])), "undefined pixels"),
        (lambda: ml.colour_morphology(grey), "needs a colour picture"),
        (lambda: ml.granulometry(grey, 9, 3), "must ascend"),
        (lambda: ml.global_closing(grey, max_depth=9, mid=5), "must be greater than"),
        (lambda: ml.union(grey), "“other” is missing"),
        (lambda: ml.union(grey, grey[:2]), "3 × 3 and 2 × 3"),
        (lambda: ml.union(grey > 0, grey), "union, other: .*Add a threshold"),
    ],
)
def test_mistakes_name_their_cause(call, message):
    with pytest.raises(ml.MorpholabError, match=message) as caught:
        call()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_binary_operation_takes_zeros_and_ones():
    assert ml.hit_or_miss([[0, 1, 0]], "010").tolist() == [[False, True, False]]
