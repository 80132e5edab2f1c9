import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import morpholab as ml
from morpholab.teaching.about import about
from morpholab.teaching.laws import OPERATION_LAWS, check_laws
from tests.strategies import BORDERS, elements, non_flat_elements, pictures, random_picture

BASIC = ["erosion", "dilation", "opening", "closing"]
SPECKS = np.pad(random_picture("bool", (9, 9), 2), 6)
GREY = random_picture("uint8", (9, 9), 2)


def verdicts(op, image, **params):
    return {one.id: one for one in check_laws(op, image, **params)}


def broken(op, image, **params):
    return {one.id: one for one in check_laws(op, image, **params) if one.is_law and one.difference.count}


def check_causes(op, image, **params):
    for name, verdict in broken(op, image, **params).items():
        assert verdict.causes, name
        if all(cause.params for cause in verdict.causes):
            mended = params | {key: value for cause in verdict.causes for key, value in cause.params.items()}
            assert name not in broken(op, image, **mended)


@given(st.sampled_from([*BASIC, "white_tophat", "black_tophat"]), pictures(), elements(stray=0))
def test_without_a_frame_every_law_holds(op, image, element):
    element = element.with_origin(np.argwhere(element.members)[0])
    assert broken(op, image, element=element, border="wrap") == {}


@given(
    st.sampled_from(BASIC), pictures(), elements(), st.sampled_from(BORDERS), st.integers(1, 2), st.booleans()
)
def test_a_broken_law_has_causes_whose_removal_mends_it(op, image, element, border, depth, reflect):
    more = {"reflect": reflect} if op == "dilation" else {}
    check_causes(op, image, element=element, border=border, depth=depth, **more)


@given(
    st.sampled_from(BASIC),
    pictures(["uint8", "float32"]),
    non_flat_elements(),
    st.sampled_from(["keep", "clip"]),
)
def test_so_it_is_with_heights(op, image, element, rule):
    check_causes(op, image, element=element, out_of_range=rule)


@pytest.mark.parametrize("op", OPERATION_LAWS)
def test_so_it_is_for_every_operation(op):
    kinds = ml.OPERATIONS[op].inputs["image"].describe()["kinds"]
    for seed in range(3):
        image = random_picture("uint8" if seed == 0 and "grey" in kinds else "bool", (12, 13), seed)
        check_causes(op, image)
    assert OPERATION_LAWS[op].dual in (about(op).dual, op, None)


@pytest.mark.parametrize(
    ("op", "image", "params", "law", "remedy"),
    [
        ("dilation", SPECKS, {"element": "011", "reflect": False}, "duality", {"reflect": True}),
        ("erosion", SPECKS, {"element": "101"}, "ordering", {"element": "101@0,0"}),
        ("dilation", SPECKS, {}, "framed", {"border": "ignore"}),
        ("dilation", ml.grid("1000"), {"element": "100"}, "chain", {"element": "100@0,0"}),
        ("erosion", GREY, {"element": {"heights": [[-3]]}}, "ordering", {"element": "1"}),
        ("median", GREY, {"size": 2}, "duality", {"size": 3}),
        ("median", GREY, {"border": "zero"}, "duality", {"border": "wrap"}),
        ("guo_hall", np.ones((9, 9), bool), {"cycles": 1}, "idempotence", {"cycles": None}),
    ],
)
def test_the_choice_that_breaks_a_law_is_named(op, image, params, law, remedy):
    assert [cause.params for cause in broken(op, image, **params)[law].causes] == [remedy]


def test_the_offending_pixels_are_marked():
    ordering = verdicts("erosion", ml.grid("0101100"), element="101")["ordering"]
    assert ml.grid_text(ordering.difference.mask) == "0010000"
    framed = verdicts("dilation", np.zeros((3, 4), bool))["framed"]
    assert ml.grid_text(framed.difference.mask) == "1111\n1001\n1111"


def test_statements_are_in_the_notation_of_the_picture():
    binary, grey = verdicts("erosion", SPECKS), verdicts("closing", GREY)
    assert binary["duality"].statement == "(A ⊖ B)ᶜ = Aᶜ ⊕ B̂"
    assert binary["chain"].statement == "(A ⊖ B) ⊖ C = A ⊖ (B ⊕ C)"
    assert binary["distribution"].statement == "(A ∩ A′) ⊖ B = (A ⊖ B) ∩ (A′ ⊖ B)"
    assert grey["ordering"].statement == "f ≤ f • B"
    assert verdicts("area_opening", GREY)["duality"].statement == "ψ(f)ᶜ = ψ*(fᶜ)"


def test_what_is_no_law_fails_without_blame():
    idempotence = verdicts("dilation", SPECKS)["idempotence"]
    assert (idempotence.is_law, idempotence.causes) == (False, ())
    assert idempotence.difference.count > 0
    assert check_laws("sobel", GREY) == []
