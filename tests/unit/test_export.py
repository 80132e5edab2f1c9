"""Exported code is run, and must give the recipe's pixels."""

import json
import subprocess
import sys
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from morpholab.cli import main
from morpholab.io.encode import encode
from morpholab.recipes import inlining
from morpholab.recipes.export import preamble, program_of
from tests.cases import NEEDED, forms_of, pictures_for, variations
from tests.files import awkward_files, npy, opened, saved
from tests.strategies import random_picture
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


@pytest.mark.slow
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_every_operation_with_morpholab(entry):
    form = forms_of(entry)[0]
    for params in NEEDED.get(entry["id"], {}), list(variations(entry, form))[-1]:
        agree(entry, form, params, "morpholab")


@pytest.mark.slow
@pytest.mark.parametrize(
    "entry", [one for one in CATALOGUE if one["id"] in inlining.functions()], ids=lambda entry: entry["id"]
)
def test_every_equivalent_is_exact_or_says_that_it_is_none(entry):
    for form in forms_of(entry):
        assert "ml" not in agree(entry, form, {}, "scikit-image")
        for params in variations(entry, form):
            with ml.collect_notes() as notes:
                calls_morpholab = "ml" in agree(entry, form, params, "scikit-image")
            assert calls_morpholab == any("no exact equivalent" in note for note in notes)


@pytest.mark.parametrize("library", ["morpholab", "scikit-image"])
def test_an_element_with_heights_is_exported(library):
    step = {"op": "dilation", "params": {"element": {"heights": [[1, None, 5]], "origin": [0, 0]}}}
    result = run_notebook(recipe_of(step), {"input": np.uint8([[10, 20, 30]])}, library)["result"]
    assert result.tolist() == [[11, 21, 31]]


def awkward_pictures():
    """Every type, with the values that it alone can hold."""
    chance = np.random.default_rng(2)
    grey = chance.integers(0, 100, (9, 11))
    mask, gaps, ends = grey > 30, grey / 7, grey / 99
    gaps[4, 5] = gaps[0, 0] = np.nan
    ends[2, 2], ends[7, 8] = np.inf, -np.inf
    cells = np.array([[0, 0, 0, 0, 0, 0, 0], [1, 1, 2, 2, 0, 3, 0], [0, 0, 0, 0, 0, 3, 0], [0] * 7])
    yield from (mask, np.uint8(mask), np.float32(mask), np.int32(mask), np.uint8(cells), np.int32(cells * -5))
    yield from (
        gaps,
        np.float32(gaps),
        ends,
        grey * 4.0,
        grey * -9.5,
        np.float16(grey),
        np.full((3, 4), np.nan),
    )
    yield from (np.int8(grey * 2 - 99), np.int16(-1 - grey), np.int16(grey * 300), np.int32(grey - 9))
    yield from (
        np.uint16(grey * 600),
        np.uint32(grey) * 4 * 10**7,
        np.int64(grey),
        np.uint64(grey),
        np.int64(grey) + 2**60,
    )
    yield from (
        np.dstack([gaps, gaps[::-1], ends]),
        np.dstack([grey, grey[::-1], grey // 2]).astype(np.int16),
    )
    yield from (
        np.uint8(grey[:1, :2]),
        mask[:2, :1],
        np.full((2, 2), 7, np.uint8),
        np.float64([[0.3, 0.1 + 0.2]]),
    )


@pytest.mark.slow
@pytest.mark.parametrize("op", [one["id"] for one in CATALOGUE if one["id"] in inlining.functions()])
def test_an_equivalent_gives_the_same_pixels_for_every_type_or_stops(op):
    [entry], pictures = [one for one in CATALOGUE if one["id"] == op], list(awkward_pictures())
    inputs = ["input", "b"][: len(entry["inputs"])]
    for params in variations(entry, "bool"):
        recipe = recipe_of({"id": "last", "op": op, "params": params, "inputs": inputs})
        program = program_of(recipe, "scikit-image")
        if program.uses_morpholab:
            continue
        exec(preamble(program), names := {})
        step = compile(program.statements[0], op, "exec")
        for number, image in enumerate(pictures):
            others = [one[::-1] for one in pictures if one.shape == image.shape]
            for other in others[number % 3 :: 3] if "b" in inputs else [image]:
                place = f"{params}, picture {number}, {image.dtype}, {other.dtype}"
                try:
                    wanted = ml.run(recipe, image, pictures={"b": other})
                except ml.MorpholabError:
                    wanted = None
                names |= {"image": image, "b": other}
                try:
                    with np.errstate(invalid="ignore"):
                        exec(step, names)
                except ValueError as error:
                    assert wanted is None or "SciPy would round" in str(error), place  # noqa: PT017
                    continue
                assert wanted is not None, place
                if wanted.value is not None:
                    assert names["last"] == wanted.value, place
                elif wanted.image.dtype.kind == "f":
                    assert_allclose(names["last"], wanted.image, 1e-6, 1e-6, err_msg=place, strict=True)
                else:
                    assert_array_equal(names["last"], wanted.image, err_msg=place, strict=True)


def script_result(op, data, folder):
    """What the exported script saves for a file."""
    (folder / "in").write_bytes(data)
    script = ml.export(recipe_of(*([{"op": op}] if op else [])), library="scikit-image")
    with mock.patch("sys.argv", ["script.py", str(folder / "in"), str(folder / "out.npy")]):
        exec(script, {})
    return np.load(folder / "out.npy")


@pytest.mark.parametrize(
    ("op", "data", "pixels"),
    [
        ("complement", saved(np.uint8([[0, 1, 1, 0]])), np.bool_([[1, 0, 0, 1]])),
        ("threshold", npy(np.array([[1, 2, np.nan, 8, 9]])), np.bool_([[0, 0, 0, 1, 1]])),
        ("erosion", npy(np.array([[1, 2, np.nan, 8, 9]])), np.array([[1, np.nan, np.nan, np.nan, 8]])),
        ("dilation", npy(np.int16([[-9, -5, -7]])), np.int16([[-5, -5, -5]])),
    ],
    ids=["mask", "threshold", "erosion", "signed"],
)
def test_worked_examples_of_the_script(op, data, pixels, tmp_path):
    assert_array_equal(script_result(op, data, tmp_path), pixels, strict=True)


def test_the_script_saves_only_what_the_file_holds(tmp_path):
    exec(preamble(program_of(recipe_of(), "scikit-image"), "write"), names := {})
    deep = np.uint16([[0, 300, 65535]])
    names["write"](str(tmp_path / "a.png"), deep)
    assert_array_equal(ml.read(tmp_path / "a.png"), deep, strict=True)
    for name, image in ("a.gif", deep), ("a.png", np.int32(deep)), ("a.png", deep / 2):
        with pytest.raises(SystemExit, match=r"Save it as \.npy"):
            names["write"](str(tmp_path / name), image)


def refused_files(files, folder):
    """The names of those that the script does not read; it must read the others as the package does."""
    exec(preamble(program_of(recipe_of(), "scikit-image"), "read"), names := {})
    for name, data in files.items():
        (folder / "in").write_bytes(data)
        try:
            image = names["read"](str(folder / "in"))
        except SystemExit:
            yield name
        else:
            assert_array_equal(image, ml.read(data), err_msg=name, strict=True)


def test_the_script_reads_a_file_as_the_package_does_or_stops(tmp_path):
    usual = {
        f"{form} {suffix}": encode(random_picture(form, (5, 8), 1), suffix)
        for form in ("bool", "uint8", "uint16", "colour", "labels", "float32")
        for suffix in ("png", "tif", "bmp", "gif", "jpg", "webp", "pnm", "pcx", "npy")
    }
    layers = np.dstack([random_picture("colour", (5, 8), 1), random_picture("uint8", (5, 8), 2)])
    usual |= {"RGBA": saved(layers), "white drawing": saved(layers | np.uint8([255, 255, 255, 0]))}
    usual |= {f"PCX of {n}": encode(random_picture("colour", (2, n), 1), "pcx") for n in range(4, 8)}
    assert list(refused_files(usual, tmp_path)) == []
    awkward = {name: file for name, (file, _, _) in awkward_files().items()}
    assert "12-bit colour PNG" in list(refused_files(awkward | {"matrix": b"1 2\n3 4"}, tmp_path))


def test_the_script_reads_public_files_as_the_package_does_or_stops(shared_images, tmp_path):
    files = {
        path.name: path.read_bytes() for path in shared_images.glob("*/*") if path.stat().st_size < 200_000
    }
    assert len(list(refused_files(files, tmp_path))) < len(files) / 3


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


def test_a_library_named_only_in_a_comment_is_not_imported():
    code = "image = image[::-1]  # like np.flipud, with no need for skimage.transform"
    script = ml.export(recipe_of({"op": "python", "params": {"code": code}}))
    assert code in script
    assert [line for line in script.splitlines() if "import" in line] == [
        "import sys",
        "import morpholab as ml",
    ]
