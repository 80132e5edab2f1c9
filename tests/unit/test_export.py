"""Exported code is run, and must give the recipe's pixels."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from morpholab.cli import main
from morpholab.recipes import quoting
from tests.cases import NEEDED, forms_of, pictures_for, variations
from tests.files import opened, saved
from tools.samples.examples import SAMPLES

CATALOGUE = ml.list_operations()
NASTY = '"""\n\\\'; raise SystemExit("ran") #\u202e'


def recipe_of(*steps, **more):
    return {"format": 1, "steps": list(steps), **more}


def run_notebook(recipe, pictures, library):
    names = {}
    for cell in json.loads(ml.export(recipe, library=library, notebook=True, pictures=pictures))["cells"]:
        exec(cell["source"], names)
    return names


def agree(entry, form, params, library):
    pictures = dict(zip(["input", "b", "c"], pictures_for(entry, form), strict=False))
    recipe = recipe_of({"id": "last", "op": entry["id"], "params": params, "inputs": list(pictures)})
    if form == "curves":
        recipe["steps"][0]["inputs"][0] = "traced"
        recipe["steps"].insert(0, {"id": "traced", "op": "trace_contours"})
    names, expected = (
        run_notebook(recipe, pictures, library),
        ml.run(recipe, pictures["input"], pictures=pictures),
    )
    tolerance = 1e-6 if expected.image.dtype.kind == "f" else 0
    assert_allclose(
        names["result"], expected.image, tolerance, tolerance, err_msg=f"{form} {params}", strict=True
    )
    assert not isinstance(expected.value, int) or names["last"] == expected.value
    return names


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_every_operation_with_morpholab(entry):
    form = forms_of(entry)[0]
    for params in NEEDED.get(entry["id"], {}), list(variations(entry, form))[-1]:
        agree(entry, form, params, "morpholab")


@pytest.mark.parametrize(
    "entry", [one for one in CATALOGUE if one["id"] in quoting.functions()], ids=lambda entry: entry["id"]
)
def test_every_equivalent_is_exact_or_says_that_it_is_none(entry):
    for form in forms_of(entry):
        assert "ml" not in agree(entry, form, {}, "scikit-image")
        for params in variations(entry, form):
            with ml.collect_notes() as notes:
                calls_morpholab = "ml" in agree(entry, form, params, "scikit-image")
            assert calls_morpholab == any("no exact equivalent" in note for note in notes)


@pytest.mark.parametrize("sample", SAMPLES[:14], ids=lambda sample: sample.id)
def test_samples_with_scikit_image(sample):
    image = sample.make()[:150, :150]
    result = run_notebook(sample.recipe, {"input": image}, "scikit-image")["result"]
    assert_allclose(result, ml.run(sample.recipe, image).image, 1e-9, strict=True)


@pytest.mark.parametrize("library", ["morpholab", "scikit-image"])
def test_the_script_runs_from_the_command_line_and_text_stays_text(library, tmp_path, capfd, monkeypatch):
    monkeypatch.chdir(tmp_path)
    recipe = recipe_of(
        {"id": NASTY, "op": "threshold", "params": {"objects": "dark"}},
        {"id": "import", "op": "erosion", "params": {"element": "disk:2"}},
        {"op": "complement", "enabled": False},
        {"id": "np", "op": "difference", "inputs": [NASTY, "import"]},
        {"op": "union", "inputs": ["np", f"b{NASTY}"]},
        objects="dark",
    )
    coins, other = skimage.data.coins(), np.eye(303, 384, dtype=bool)
    for name, data in (
        ("r.json", json.dumps(recipe).encode()),
        ("a.png", saved(coins)),
        ("b.png", saved(other)),
    ):
        Path(name).write_bytes(data)
    assert main(["export", "r.json", "--library", library]) == 0
    Path("script.py").write_text(script := capfd.readouterr().out, "utf-8")
    assert ("import morpholab" in script) == (library == "morpholab")
    monkeypatch.setenv("PYTHONPATH", str(Path(ml.__file__).parents[1]))
    subprocess.run([sys.executable, "script.py", "a.png", "out.png", "b.png"], check=True)
    expected = ml.run(recipe, coins, pictures={f"b{NASTY}": other}).image
    assert_array_equal(opened(Path("out.png").read_bytes()), ~expected)


@pytest.mark.parametrize("code", ["image = np.flip(image) # turn", 'image = image * 0 + len("""\n""")'])
def test_a_python_step_is_exported_as_it_runs(code):
    recipe, image = recipe_of({"op": "python", "params": {"code": code}}), np.uint8([[1, 2]])
    expected = ml.run(recipe, image, allow_python=True).image
    assert expected.tolist() in ([[2, 1]], [[1, 1]])
    assert_array_equal(run_notebook(recipe, {"input": image}, "morpholab")["result"], expected)
