import inspect
import re

import numpy as np
import pytest
from scipy import ndimage

import morpholab as ml
from morpholab.teaching.about import about
from morpholab.teaching.about.symbols import SYMBOLS
from tests.strategies import random_picture
from tools.about import handbook
from tools.environment import SetupError
from tools.mathml import to_mathml

GREY, OTHER = (random_picture("uint8", (14, 15), seed) for seed in (1, 2))
BLOBS = np.pad(ndimage.binary_opening(random_picture("bool", (20, 20), 1), np.ones((2, 2))), 20)


@pytest.fixture(scope="module")
def built():
    """Which also shows that every formula compiles."""
    return handbook()


def test_every_operation_has_formulas_and_prose():
    assert [op for op in ml.OPERATIONS if not about(op).formulas] == [], "add them to formulas.toml"
    assert [
        op for op, operation in ml.OPERATIONS.items() if about(op).paragraphs[0] != operation.summary
    ] == []


def test_formulas_speak_of_real_parameters_and_leave_no_choice_without_one():
    for op, operation in ml.OPERATIONS.items():
        formulas = about(op).formulas
        named = {
            name.replace("\\", "") for one in formulas for name in re.findall(r"\\mathtt\{(.*?)\}", one.tex)
        }
        assert named <= {*operation.params, *operation.inputs}, op
        covered = []
        for name in {one.when[0] for one in formulas if one.when}:
            options = (
                operation.params[name].describe().get("options", [{"value": "true"}, {"value": "false"}])
            )
            values = {one.when[1] for one in formulas if one.when and one.when[0] == name}
            assert values <= {option["value"] for option in options}, op
            covered.append(len(values) == len(options))
        assert any(covered) or any(one.when is None for one in formulas), op


def test_prose_leaves_out_what_is_shown_in_another_form():
    assert about("zhang_suen").paragraphs[1].endswith("(pass 2).")
    assert about("zhang_suen").papers[0].year == 1984
    assert about("guo_hall").paragraphs[1] == "The first algorithm of Z. Guo and R. W. Hall, 1989."
    assert not re.search("⊖|dual|>>>", " ".join(about("erosion").paragraphs))


def test_every_symbol_of_the_key_is_used(built):
    used = {
        at for entry in built["operations"].values() for one in entry["formulas"] for at in one["symbols"]
    }
    assert used == set(range(len(SYMBOLS)))


def test_listings_are_the_real_source_and_their_links_lead_somewhere(built):
    def links(name):
        return {piece[2] for piece in built["listings"][name]["pieces"] if piece[:1] == ["link"]}

    for op, operation in ml.OPERATIONS.items():
        pieces = built["listings"][built["operations"][op]["source"]]["pieces"]
        text = "".join(piece if isinstance(piece, str) else piece[1] for piece in pieces)
        assert text + "\n" == inspect.getsource(operation.function)
    assert all(links(name) <= built["listings"].keys() for name in built["listings"])
    assert "morpholab.kernels.plane.Plane" in links("morpholab.operations.morphology.erosion")
    assert "morpholab.kernels.levels.open_by_area" in links("morpholab.operations.extrema.area_opening")


def test_tex_becomes_a_tree_and_bad_tex_is_named():
    tag, _, [(_, _, parts)] = to_mathml(["a<1"], display=False)["a<1"]
    assert (tag, [(name, text) for name, _, [text] in parts]) == (
        "math",
        [("mi", "a"), ("mo", "<"), ("mn", "1")],
    )
    with pytest.raises(SetupError, match=r"\\nonsense"):
        to_mathml(["x", r"\nonsense"], display=True)


@pytest.mark.parametrize(
    ("op", "params", "index"),
    [
        *(
            (op, {"output": axis}, at)
            for op in ("sobel", "prewitt", "roberts")
            for at, axis in enumerate("xy")
        ),
        *(("laplacian", {"mask": name}, at) for at, name in enumerate(["n4", "n8", "p4", "p8", "diagonal"])),
        ("kirsch", {"output": "single"}, 0),
    ],
)
def test_the_masks_shown_are_those_applied(op, params, index):
    cells = re.search(r"\\begin\{bmatrix\}(.*)\\end", about(op).formulas[index].tex)[1]
    mask = np.array([row.split("&") for row in cells.split(r"\\")], float)
    expected = ndimage.correlate(np.float64(GREY), mask, mode="nearest", origin=len(mask) - 3)
    assert np.array_equal(getattr(ml, op)(GREY, **params), expected)


DUALS = {op: about(op).dual for op in ml.OPERATIONS if about(op).dual}
NOT_COMPLEMENTED = {"white_tophat", "black_tophat", "regional_maxima", "regional_minima"}
"""These find the same pixels in the negative."""


@pytest.mark.parametrize("op", DUALS)
def test_declared_duals_are_duals(op):
    operation, dual = ml.OPERATIONS[op], ml.OPERATIONS[DUALS[op]]
    assert DUALS[dual.id] == op
    wanted = {
        "element": ml.element("110/011/000"),
        "connectivity": 4,
        "area": 5,
        "length": 3,
        "result": "levelled",
    }
    wanted |= {"depth": 2, "cycles": 1}
    params = {name: value for name, value in wanted.items() if name in operation.params}
    mirrored = params | ({"element": params["element"].reflected} if "element" in params else {})
    is_binary = "grey" not in next(iter(operation.inputs.values())).describe()["kinds"]
    given = dict(zip(operation.inputs, [BLOBS] if is_binary else [GREY, OTHER], strict=False))
    result = operation.apply(given, params)
    other = dual.apply({name: ~image for name, image in given.items()}, mirrored)
    # Beyond the frame a binary picture's complement is not background.
    inside = np.s_[10:-10, 10:-10] if is_binary else np.s_[:]
    assert np.array_equal(result[inside], (other if op in NOT_COMPLEMENTED else ~other)[inside])
    assert not np.array_equal(result, next(iter(given.values())))
