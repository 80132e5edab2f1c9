"""Formulas as courses write them. Expected values come from sets of points, slow oracles and SciPy."""

import json
import random
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab.formulas import FormulaError, names_in, solve
from tests import oracles
from tests.thinning_oracles import matches, parallel, points, template_rules

A = ml.grid("110000011/111111001/110011100/010011110/011111110/001111111/100011101")
C = np.random.default_rng(3).random(A.shape) < 0.5
F = np.random.default_rng(4).integers(0, 10, A.shape).astype(np.uint8)
B, CROSS, SQUARE = ml.element("011/110@0,1"), ml.element("cross:3"), ml.element("square:3")
PAIR, TEMPLATE = ml.element("11@0,0"), "x0x/011/x1x"
SEED = np.zeros_like(A)
SEED[2, 2] = True
HULL = ("1xx/10x/1xx", "111/x0x/xxx", "xx1/x01/xx1", "xxx/x0x/111")
THIN = (
    *("000/x1x/111", "x00/110/11x", "1x0/110/1x0", "11x/110/x00"),
    *("111/x1x/000", "x11/011/00x", "0x1/011/0x1", "00x/011/x11"),
)
ENDS = (
    *("x00/110/x00", "x1x/010/000", "00x/011/00x", "000/010/x1x"),
    *("100/010/000", "001/010/000", "000/010/001", "000/010/100"),
)
SLIDES, TEXTBOOK, THESIS, EDGES = "gonzalez-woods", "toan-binh", "vu-viet-ha", "phat-hien-bien"


def slow(passes, image=A, element=B):
    return oracles.morphology(image, element, passes)


def drawn(cells, shape=A.shape):
    return np.array([[(r, c) in cells for c in range(shape[1])] for r in range(shape[0])])


def matched(template, image=A):
    cells = points(image)
    return drawn({p for p in np.ndindex(image.shape) if matches(cells, p, template)}, image.shape)


def moved(rows, columns):
    return drawn({(r + rows, c + columns) for r, c in points(A)})


def solved(formula, course=None, **givens):
    """The solution, once its recipe has given the same value as plain JSON."""
    solution = solve(formula, givens, course)
    again = ml.run(
        json.dumps(solution.recipe.to_json()), solution.pictures["input"], pictures=solution.pictures
    )
    if again.value is None:
        assert_array_equal(again.image, solution.value, strict=True)
    assert solution.results[-1].step == solution.recipe.steps[-1].id
    return solution


def refused(formula, course=None, **givens):
    """The text that the error points at, and its message."""
    with pytest.raises(FormulaError) as caught:
        solve(formula, {"A": A, "B": B} | givens, course)
    return formula[slice(*caught.value.span)], caught.value.message


def says(solution, words):
    return any(words in note for note in solution.notes)


SPELLINGS = {
    "e": r"A ⊖ B|A \ominus B|A Θ B|AΘB|A Ө B|A θ B|AθB|A ⊝ B|A (-) B|A Q B|AQB"
    r"|$\mathbf{A} \ominus \mathbf{B}$"
    r"|\text{A}\ominus B|\bar{A} ⊖ B|E(A)|E(A, B)|erosion(A, B)|erosion(A, element=B)|𝐴 ⊖ 𝐵|A ⊖ B."
    "|A \uf051 B|\u200fA\u200e ⊖ \u202bB\u202c|A\u00a0⊖\tB|A ⊖\nB|A\n⊖ B|A ⊖ 011/110@0,1|{A} ⊖ {B}",
    "d": r"A ⊕ B|A \oplus B|A (+) B|A Å B|AÅB|D(A)|⋃_{b∈B} (A)_b|\bigcup_{b \in B} (A)_{b}|U_{b∈B} A_b"
    "|A\uf020\uf0c5\uf020B",
    "ed": r"A ∘ B|A \circ B|A o B|AoB|A ○ B|A ◦ B|A ° B|(A ⊖ B) ⊕ B|A ⊖ B ⊕ B|OPEN(A,B)|Opening(A)|D(E(A))"
    r"|\left( A \ominus B \right) \oplus B|[A ⊖ B] ⊕ B|\text{OPEN}(A, B)|Y = A ⊖ B; Y ⊕ B"
    "|A \uf06f B|Y = A ⊖ B\r\nY ⊕ B\n",
    "de": r"A • B|A \bullet B|A ● B|A ∙ B|A · B|(A ⊕ B) ⊖ B|CLOSE(A,B)|Close(A)|E(D(A))"
    "|A \uf0b7 B",
    "ee": "A ⊖ 2B|A ⊖ ۲B|A ⊖ ٢B|A ⊖ (B ⊕ B)|k = 2; A ⊖ kB|erosion(A, B, depth=2)|G = 2B; A ⊖ G",
    "": "A|A ⊖ 0B|(Ac)c",
}


@pytest.mark.parametrize("passes", SPELLINGS)
def test_every_spelling_of_the_four_basic_operations(passes):
    expected = slow(passes)
    for formula in SPELLINGS[passes].split("|"):
        assert_array_equal(solved(formula, A=A, B=B).value, expected, formula, strict=True)


@pytest.mark.parametrize(
    ("formulas", "expected"),
    [
        (r"A^c;A^{c};Ac;Aᶜ;(A)c;A^C;~A;A^{\mathrm{c}}", ~A),
        ("A ∪ C;A \\cup C;A U C;AUC;A È C;A ⋃ C;A | C;A \uf0c8 C", A | C),
        ("A ∩ C;A \\cap C;A Ç C;A & C;A \uf0c7 C", A & C),
        (r"A − C;A - C;A – C;A ∩ C^c;A Ç Cc;A \ C;A \setminus C", A & ~C),
        (r"A ⊛ T;A \circledast T;A ∗ T;A * T;A ⊛ (T_1, T_2);(A ⊖ T1) ∩ (Ac ⊖ T₂)", matched(TEMPLATE)),
        ("A ⊙ T;A \\odot T", A | matched(TEMPLATE)),
        (r"A ⊕ B̂;A \oplus \hat{B};A ⊕ \hat B;A ⊕ Bˆ;A ⊕ −B;A ⊕ hat(B)", slow("d", element=B.reflected)),
        ("Â", A[::-1, ::-1]),
        ("(A)_z;(A)z;A_z;Az;(A)_{(0, −1)};(A)_(0,-1);A ⊕ (O)_z;A ⊕ Oz;translate(A, 0, -1)", moved(0, -1)),
        ("β(A);\\beta(A);b(A);\uf062(A);A − (A ⊖ B);A − A ⊖ B", A & ~slow("e")),
        ("A ∪ C ∩ A^c ⊖ O;A ∪ (C ∩ (Ac))", A | C),
        ("A − C ∪ C", A | C),
        ("A ∩ C ⊕ B", A & slow("d", C)),
        ("f − (f ∘ B);white_tophat(f, B)", F - slow("ed", F)),
        ("(f • B) − f", slow("de", F) - F),
        ("f − median(f, size=3);f - median(f, 3, border=replicate)", F - 1.0 * ndimage.median_filter(F, 3)),
        ("2f + 1;2 * f + 1;1 + f × 2;f + f + 1;\\frac{4}{2} f + 1;(4f + 2) / 2;2 · f + 1", 2.0 * F + 1),
        ("|3 − f|;|f − 3|;|−f + 3|", abs(F - 3.0)),
        ("f^2;f²;(f)^2;f * f;f × f", F**2.0),
        ("√(f^2 + (f + 1)^2);\\sqrt{f^2 + (1 + f)^{2}}", np.hypot(F, F + 1.0)),
        ("f − A", F - 1.0 * A),
        ("max(0, min(f − 2, 5))", np.clip(F - 2.0, 0, 5)),
        ("⋃_{i=0}^1 ⋃_{j=0}^1 (A)_{(i, j)}", A | moved(0, 1) | moved(1, 0) | moved(1, 1)),
        ("abs(f − 3)", abs(F - 3.0)),
        ("⋂_{b∈B} A_{-b};A ⊖ B = ?", slow("e")),
        ("(A ⊖ T1) − (A ⊕ T̂2)", matched(TEMPLATE)),
    ],
    ids=lambda value: value.partition(";")[0] if isinstance(value, str) else "",
)
def test_spellings_precedence_and_arithmetic(formulas, expected):
    for formula in formulas.split(";"):
        value = solved(formula, A=A, B=B, C=C, T=TEMPLATE, f=F, z=(0, -1), O="1").value
        assert_allclose(1.0 * value, expected, err_msg=formula)


@pytest.mark.parametrize(
    ("formula", "course", "expected"),
    [
        ("A ∘ B = (A ⊖ B) ⊕ B", SLIDES, slow("ed")),
        ("A • B = (A ⊕ B) ⊖ B", SLIDES, slow("de")),
        ("A − C = A ∩ C^c", SLIDES, A & ~C),
        ("(A ⊖ B)^c = A^c ⊕ B̂", SLIDES, ~slow("e")),
        ("(A ⊖ B)c = Ac Å Bc", SLIDES, ~slow("e")),
        ("A ⊛ T = (A ⊖ T_1) ∩ (A^c ⊖ T_2)", SLIDES, matched(TEMPLATE)),
        ("A ⊗ (S, R) = (A ⊖ S) ∩ (A^c ⊖ R)", THESIS, matched(TEMPLATE)),
        ("A * T = (A ⊖ S) ∩ [A^c ⊖ (W − Z)]", SLIDES, matched("x0x/011/x1x")),
        ("A ⊗ T = A − (A * T)", SLIDES, A & ~matched(TEMPLATE)),
        ("A ⊙ R = A ∪ (A * R)", SLIDES, A | matched("010/100/000")),
        ("X ⊕ (B ∪ B') = (X ⊕ B) ∪ (X ⊕ B’)", TEXTBOOK, slow("d") | slow("d", element=PAIR)),
        (r"(X \ B) \ B' = X \ (B ⊕ B')", TEXTBOOK, slow("e", slow("e"), PAIR)),
        ("A = ⋃_{k=0}^K (S_k(A) ⊕ kB)", SLIDES, A),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_identities_hold(formula, course, expected):
    givens = {
        "A": A,
        "X": A,
        "B": B,
        "B'": PAIR,
        "C": C,
        "T": TEMPLATE,
        "S": "000/011/010",
        "R": "010/100/000",
    }
    solution = solved(formula, course, **givens, W=CROSS, Z="000/011/010")
    assert_array_equal(solution.value, expected)
    assert solution.holds is True


def test_an_identity_that_fails_says_how_many_pixels_differ():
    solution = solved("A ∘ B = A • B", A=A, B=B)
    assert solution.holds is False
    assert says(solution, f"Pixels that differ: {(slow('ed') != slow('de')).sum()}.")


@pytest.mark.parametrize(
    ("formula", "course", "expected"),
    [
        (r"X \ B", TEXTBOOK, slow("e")),
        (r"OPEN(X,B) = (X \ B) ⊕ B", TEXTBOOK, slow("ed")),
        (r"OPEN(X,B) = (X \ B) ⊕ B; CLOSE(X,B) = (X ⊕ B) \ B", TEXTBOOK, slow("de")),
        (r"OPEN(X,B) = (X \ B) ⊕ B; OPEN(A ∪ C, S)", TEXTBOOK, slow("ed", A | C, PAIR)),
        ("Opening(I) = D(E(I))", THESIS, slow("ed", element=PAIR)),
        ("Close(I) = E(D(I))", THESIS, slow("de", element=PAIR)),
        ("G = (A ⊕ S) − (A ⊖ S)", THESIS, slow("d", element=PAIR) & ~slow("e", element=PAIR)),
        ("β(A) = A − (A ⊖ B)", SLIDES, A & ~slow("e")),
        ("A1 = A; (A1)_{(0, −1)}", THESIS, moved(0, -1)),
        ("(A)_{(0, −1)}", TEXTBOOK, moved(-1, 0)),
        ("(A ⊕ B) ⊖ B", "matlab", oracles.morphology(A, B, "de", "ignore")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_definitions(formula, course, expected):
    assert_array_equal(solved(formula, course, A=A, X=A, I=A, B=B, C=C, S=PAIR).value, expected)


def test_in_the_thesis_a_is_the_element():
    solution = solved("(B ⊖ A)^c = B^c ⊕ Â", THESIS, A=B, B=A)
    assert_array_equal(solution.value, ~slow("e"))
    assert solution.holds


def test_convolution_is_turned_or_not_as_the_course_says():
    mask, image = np.array([[1, 2, 0], [0, 0, -1], [3, 0, 0]]), F.astype(float)
    turned = ndimage.convolve(image, mask, mode="constant")
    assert_allclose(solved("G_x = I ⊗ K_x", EDGES, I=F, Kx=mask).value, turned)
    assert_allclose(solved(r"I Ä \frac{1}{9}K", EDGES, I=F, K=mask).value, turned / 9, atol=1e-12)
    total = solved("I ⊗ Hx + I ⊗ Hy", TEXTBOOK, I=F, Hx="-1 1", H_y=[[-1], [1]]).value
    assert_allclose(total[:-1, :-1], image[:-1, 1:] + image[1:, :-1] - 2 * image[:-1, :-1])
    assert np.isnan(total[-1]).all()


@pytest.mark.parametrize(
    "formula",
    [
        "X_0 = P; X_k = (X_{k-1} ⊕ B) ∩ A^c; X ∪ A",
        "X_0 = P; X_k = (X_{k-1} ⊕ B) ∩ A^c, until X_k = X_{k-1}; X ∪ A",
        "X0 = P; Xk = (Xk-1 Å B) Ç Ac; Xk È A",
        "X₀ = P\nXₖ = (Xₖ₋₁ ⊕ B) ∩ Aᶜ, k = 1, 2, 3, …\nX ∪ A",
        "X۰ = P؛ X_k = (X_k−۱ ⊕ B) ∩ A^c؛ X ∪ A",
        r"X_{0} &= P \\ X_{k+1} &= A^{c} \cap (X_{k} \oplus B) \\ X_\infty \cup A",
    ],
)
def test_filling_a_hole(formula):
    assert_array_equal(solved(formula, A=A, B=CROSS, P=SEED).value, ndimage.binary_fill_holes(A))
    assert names_in(formula) == {"P": "picture", "B": "element", "A": "picture"}


def test_the_states_of_an_iteration_have_names():
    seed = drawn({(0, 0)})
    solution = solved("X_k = (X_{k−1} ⊕ B) ∩ A", A=A, B=SQUARE, X_0=seed)
    assert_array_equal(solution.value, ndimage.binary_propagation(seed, np.ones((3, 3)), A))
    states = {one.name: one.value for one in solution.results}
    assert_array_equal(states["X_2"], ndimage.binary_dilation(seed, np.ones((3, 3)), 2, A))
    assert [one.text for one in solution.results[:3]] == ["X_0 ⊕ B", "X_1", "X_1 ⊕ B"]
    assert solution.results[2].tex == r"X_{1} \oplus B"
    assert_array_equal(solved("X_k = (X_{k−1} ⊕ B) ∩ A; X_2", A=A, B=SQUARE, X0=seed).value, states["X_2"])


def hull_of(image):
    hull = image.copy()
    for template in HULL:
        state = image
        while (grown := state | matched(template, state)).sum() > state.sum():
            state = grown
        hull |= state
    return hull


@pytest.mark.parametrize(
    "formula",
    [
        "X_k^i = (X_{k−1}^i * B^i) ∪ A; C(A) = ⋃_{i=1}^4 D^i",
        "X_0^i = A; X_k^i = (X_{k−1}^i ⊛ B^i) ∪ X_{k−1}^i; D^i = X^i_{conv}; ⋃_{i=1}^4 D^i",
    ],
)
def test_the_convex_hull(formula):
    numbered = {f"B^{index}": template for index, template in enumerate(HULL, 1)}
    assert_array_equal(solved(formula, SLIDES, A=A, **numbered).value, hull_of(A))
    assert_array_equal(solved(formula, SLIDES, A=A, B=list(HULL)).value, hull_of(A))
    assert names_in(formula, SLIDES) == {"A": "picture"} | {f"B{index}": "template" for index in range(1, 5)}


def test_thinning_by_a_sequence():
    expected = drawn(parallel(points(A), template_rules(THIN)))
    numbered = {f"B{index}": template for index, template in enumerate(THIN, 1)}
    for givens in ({"B": list(THIN)}, {"B": " ".join(THIN)}, {"B": THIN[0]}, numbered):
        assert_array_equal(solved(r"A \otimes \{B\}", A=A, **givens).value, expected)
    once = drawn(parallel(points(A), template_rules(THIN[:2]), 1))
    assert_array_equal(solved("A ⊗ 1{B1, B2}", A=A, **numbered).value, once)


def test_pruning():
    image = ml.grid("000010000000/011111111110/010000100000/011111100000")
    formula = "X_1 = A ⊗ {B}; X_2 = ⋃_{k=1}^8 (X_1 * B^k); X_3 = (X_2 ⊕ H) ∩ A; X_4 = X_1 ∪ X_3"
    for times, cycles in (("", None), ("1", 1), ("3", 3)):
        thin = drawn(parallel(points(image), template_rules(ENDS), cycles), image.shape)
        ends = np.any([matched(template, thin) for template in ENDS], axis=0)
        value = solved(
            formula.replace("{B}", times + "{B}"), SLIDES, A=image, B=list(ENDS), H="square:3"
        ).value
        assert_array_equal(value, thin | (slow("d", ends, SQUARE) & image))
    assert list(names_in(formula, SLIDES)) == ["A", *(f"B{index}" for index in range(1, 9)), "H"]


def test_a_round_of_levialdi_s_shrinking():
    pairs = {"L_1": "11@0,1", "L_2": "1/1@0,0", "L_3": "10/01@0,1", "L_4": "01/10@0,1"}
    expected = np.any([slow("e", element=ml.element(pair)) for pair in pairs.values()], axis=0)
    formula = "A_{n+1} = (A_n ⊖ L_1) ∪ (A_n ⊖ L_2) ∪ (A_n ⊖ L_3) ∪ (A_n ⊖ L_4)"
    assert_array_equal(solved(formula, THESIS, A_n=A, **pairs).value, expected)
    assert_array_equal(solved(formula + "; A_1", THESIS, A=A, **pairs).value, expected)


SKELETON = "S_k(A) = (A ⊖ kB) − (A ⊖ kB) ∘ B; S(A) = ⋃_{k=0}^K S_k(A)"


def skeleton_of(image, element):
    skeleton = np.zeros_like(image)
    while image.any():
        skeleton |= image & ~ndimage.binary_opening(image, element.members)
        image = ndimage.binary_erosion(image, element.members)
    return skeleton


@pytest.mark.parametrize("formula", [SKELETON, "⋃_k ((A ⊖ kB) − (A ⊖ kB) ∘ B)", "⋃_k Sk(A)"])
def test_the_skeleton(formula):
    assert_array_equal(solved(formula, A=A, B=CROSS).value, skeleton_of(A, CROSS))
    assert names_in(formula) == {"A": "picture", "B": "element"}


def test_iterations_that_do_not_fit_into_a_recipe_use_an_operation():
    maze = np.ones((41, 41), bool)
    maze[1::4, 1:], maze[3::4, :-1], maze[-2] = False, False, False
    seed, uneven = drawn({(0, 40)}, maze.shape), ml.element("010/111/011")
    for element in (CROSS, uneven):
        solution = solved("X_k = (X_{k-1} ⊕ B) ∩ A", A=maze, B=element, X0=seed)
        assert_array_equal(solution.value, ndimage.binary_propagation(seed, element.members, maze))
        assert len(solution.recipe.steps) < 9
    line = np.ones((3, 500), bool)
    assert not solved("X_0 = A; X_k = X_{k-1} − (X_{k-1} ⊛ T)", A=line, T="01x").value.any()
    assert not solved("X_k = X_{k-1} ⊗ T", SLIDES, X0=line, T="01x").value.any()
    assert solved("X_k = X_{k-1} ∪ (X_{k-1} ⊛ T)", X0=np.eye(3, 500, dtype=bool), T="10x").value[0].all()
    rows, columns = np.ogrid[:190, :200]
    disk = np.hypot(rows - 90, columns - 95) < 93
    for element in (CROSS, SQUARE):
        assert_array_equal(solved(SKELETON, A=disk, B=element).value, skeleton_of(disk, element))
    assert solved("A = ⋃_k (S_k(A) ⊕ kB)", A=disk, B=CROSS).holds
    assert "more than 200 steps" in refused("X_0 = A; X_k = X_{k-1} ⊖ B", A=line, B=PAIR)[1]


def test_with_no_course_the_operands_settle_a_sign_or_the_error_names_the_choices():
    for formula, expected, meaning in (
        (r"A \ B", slow("e"), "erosion"),
        (r"A \ C", A & ~C, "set difference"),
        ("A * T", matched(TEMPLATE), "hit-or-miss"),
        ("f * C", F * C, "product"),
        ("f ⊗ H", ndimage.convolve(F * 1.0, [[1, 2, 3]], mode="nearest"), "convolution"),
        ("A ⊗ T = A − (A ⊛ T)", A & ~matched(TEMPLATE), "definition"),
    ):
        solution = solved(formula, A=A, B=B, C=C, T=TEMPLATE, f=F, H="1 2 3")
        assert_array_equal(solution.value, expected, formula)
        assert says(solution, meaning)
    place, message = refused("A ∪ A ⊗ B")
    assert place == "A ⊗ B"
    assert all(word in message for word in ("thinning", "hit-or-miss", "convolution", "Choose your course"))
    assert "convolution(A, B)" in refused("f * H", f=F, H="1 2 3")[1]


def test_any_operation_by_its_id():
    assert ml.evaluate("count_objects(A, connectivity=4)", A=A) == ndimage.label(A)[1]
    filled = solved("fill_holes(A, seeds=[[2, 2]])", A=A).value
    assert_array_equal(filled, ndimage.binary_fill_holes(A))
    assert_array_equal(solved("fill_holes(A, seeds=(3, 3))", "matlab", A=A).value, filled)
    value = solved("convolution(f, [1 2], turn=false, anchor=top-left, border='zero')", f=F).value
    assert_array_equal(value[:, :-1], F[:, :-1] + 2 * F[:, 1:])
    assert_array_equal(solved("threshold(f, level=t)", f=F, t=5).value, F >= 5)
    for entry in ml.list_operations():
        pictures = ", ".join(f"P{index}" for index, _ in enumerate(entry["inputs"]))
        assert len(names_in(f"{entry['id']}({pictures})")) == len(entry["inputs"])
    assert refused("python(A, code='1')")[0] == "python"


def test_sets_of_coordinates_share_a_frame_with_room_to_grow():
    value = solved("A ⊕ B", A="{(1, 1), (2, 1)}", B="{(0, 0), (0, 3)}").value
    assert points(value) == {(1, 1), (2, 1), (1, 4), (2, 4)}
    far = solved("(A)_z", A="{(1, 1)}", z="(-5, 9)")
    assert (np.argwhere(far.value) - far.origin).tolist() == [[-4, 10]]
    assert solved("A ⊕ B = B ⊕ A", A="{(1, 1), (2, 1)}", B="{(0, 0), (-1, 3)}").holds
    assert solved("A ⊕ B = B ⊕ A", A=A, B=B).holds is None


def test_a_number_may_be_given_as_text():
    for text, number in (("−27", -27), ("10", 10), ("0.5", 0.5)):
        assert_array_equal(solved("f + c", f=F, c=text).value, F + 1.0 * number)
    assert_array_equal(solved("A ⊖ kB", A=A, B=B, k="1").value, slow("e"))
    assert_array_equal(solved("a ∪ C", a="110", C="100").value, ml.grid("110"))


def test_numbers_that_are_all_0_or_1_are_a_set_except_beside_grey_values():
    assert_array_equal(
        solved("A^c ⊖ B", A=A.astype(int), B=B).value, ~slow("d", element=B.reflected), strict=True
    )
    assert_array_equal(solved("A ∩ f", A=A, f=F).value, np.minimum(A, F))


def test_padding():
    assert_array_equal(ml.pad(F, 2, 7), np.pad(F, 2, constant_values=7), strict=True)
    assert_array_equal(ml.pad(A, 1, 1), np.pad(A, 1, constant_values=True), strict=True)


@pytest.mark.parametrize(
    ("formula", "place", "words"),
    [
        ("", "", "is empty"),
        ("A ⊖", "⊖", "Add what follows"),
        (r"A \ominus \oplus B", r"\oplus", "missing before"),
        ("A B", "B", "operator is missing"),
        ("(A ⊖ B ⊕ B", "(", "never closed"),
        ("A ⊖ B) ⊕ B", ")", "never opened"),
        ("\u200f𝐴\u200e ⊖ Z₁", "Z₁", "“Z_1” is not given"),
        ("A ⊖ B\nA # B", "#", "no meaning"),
        (r"A \ominsu B", r"\ominsu", r"Did you mean “\ominus”"),
        ("medain(A)", "medain", "Did you mean “median”"),
        ("median(A, sise=3)", "sise=3", "Did you mean “size”"),
        ("A ∪ median(A, size=-1)", "median(A, size=-1)", "too small"),
        ("A ⊖ 1.5B", "1.5", "whole number"),
        ("A ∪ 3", "3", "is a number"),
        ("A ∪ count_objects(A)", "count_objects(A)", "measurement"),
        ("Y = Y ⊖ B; Y", "Y", "defined by itself"),
        ("Y = A; Y = A ⊖ B", "Y", "already defined"),
        ("X_0 = A; X_k = X_{k-1}^c", "X_k = X_{k-1}^c", "X_2 = X_0, so it goes round in a cycle"),
        ("X_k = X_{k-1} ⊖ B", "X_k = X_{k-1} ⊖ B", "“X_0” is not given"),
        ("X_0 = A; X_k = X_{k-1}; X_999", "X_999", "more than 200 rounds"),
        ("⋃_k (A ⊕ kB)", "⋃_k (A ⊕ kB)", "Give the last index"),
        ("G(Y) = G(Y); G(A)", None, "nested more than"),
        ("(" * 70 + "A" + ")" * 70, None, "nested more than 60"),
        ("A" + " " * 4000, " ", "longer than 4000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_points_at_the_place_and_says_the_remedy(formula, place, words):
    found, message = refused(formula)
    assert words in message
    assert place in (None, found)


def test_an_error_shows_its_line():
    with pytest.raises(ml.MorpholabError) as caught:
        ml.evaluate("Y = A\nY ⊖ Z", A=A)
    assert str(caught.value).endswith("\n    Y ⊖ Z\n        ^")


def random_formula(chance, depth):
    """A formula, and whether a point of the unbounded plane is in its set."""
    if depth == 0:
        name, image = chance.choice([("A", A), ("C", C)])
        cells = points(image)
        return name, lambda r, c: (r, c) in cells
    text, has = random_formula(chance, depth - 1)
    has, sign = cache(has), chance.choice("⊖⊕⊖⊕∘•∪∩−cz⊛")
    if sign in "∪∩−":
        other, also = random_formula(chance, chance.randrange(depth))
        rule = {"∪": max, "∩": min, "−": lambda one, two: one and not two}[sign]
        return f"({text}) {sign} ({other})", lambda r, c: rule(has(r, c), also(r, c))
    if sign == "c":
        return f"({text})^c", lambda r, c: not has(r, c)
    if sign == "z":
        return f"({text})_{{(2, -1)}}", lambda r, c: has(r - 2, c + 1)
    if sign == "⊛":
        return f"({text}) ⊛ T", lambda r, c: has(r, c + 1) and not has(r, c - 1)
    b, p = set(oracles.cells_of(B)), set(oracles.cells_of(PAIR))
    name, offsets = chance.choice(
        [
            *(("B", b), ("P", p), ("B̂", {(-r, -c) for r, c in b}), ("(B − P)", b - p)),
            *(("2P", {(0, 0), (0, 1), (0, 2)}), ("(P)_{(1, 1)}", {(r + 1, c + 1) for r, c in p})),
        ]
    )
    for one in {"∘": "⊖⊕", "•": "⊕⊖"}.get(sign, sign):
        rule, way = (all, 1) if one == "⊖" else (any, -1)
        has = cache(lambda r, c, h=has, f=rule, w=way: f(h(r + w * i, c + w * j) for i, j in offsets))
    return f"({text}) {sign} {name}", has


def test_random_formulas_are_exact_on_the_plane_and_equal_their_recipes_and_exports():
    chance, used = random.Random(1), set()
    for number in range(80):
        formula, has = random_formula(chance, chance.randint(1, 5))
        solution = solved(formula, A=A, C=C, B=B, P=PAIR, T="0x1")
        assert points(solution.value) == {p for p in np.ndindex(A.shape) if has(*p)}, formula
        used |= {step.op for step in solution.recipe.steps}
        if number % 4 == 0:
            names = {}
            notebook = ml.export(solution.recipe, notebook=True, pictures=solution.pictures)
            for cell in json.loads(notebook)["cells"]:
                if "imshow" not in cell["source"]:
                    exec(cell["source"], names)
            assert_array_equal(names["result"], solution.value, formula)
    assert {"pad", "crop", "closing"} <= used


PIECES = [
    *"ABCfTkXS⊖⊕∘•⊛⊗⊙∪∩−+*/\\|()[]{}_^,;='\"⋃√012 \n.@:ˆ²ₖ\u200f\ud800",
    *(
        "X_k",
        "X_{k-1}",
        "X_0 = A;",
        "_{k=0}^2",
        "_{b∈B}",
        "^c",
        "median(",
        "size=",
        "S_k(",
        r"\frac",
        r"\hat",
    ),
    *("1e99", "(1,2)", "[1 2]", "disk:2", "G(A)", r"\text{", "None", "⊖ B", "⊕ kB", "histogram("),
]
WHOLE = [
    *(SKELETON, "X_0 = C; X_k = (X_{k-1} ⊕ B) ∩ A^c; X ∪ A", "f − median(f, size=3)", "A ⊗ (B, T) = A * {T}"),
    *("⋃_{b∈B} (A)_b", r"|f ⊗ \frac{1}{9}B| + 2f^2", "G(A, B) = A ⊖ 2B̂; G(C, B ∪ T)_{(1, 2)}"),
    *("X_k^i = (X_{k-1}^i ⊛ T) ∪ A; ⋃_{i=1}^2 D^i", "label(A, seeds=(0, 0), connectivity=4)"),
]


def random_text(chance):
    if chance.random() < 0.2:
        return "".join(chance.choices(PIECES, k=chance.randint(1, 9)))
    text = chance.choice(WHOLE)
    for _ in range(chance.randint(1, 2)):
        place = chance.randrange(len(text))
        text = text[:place] + chance.choice(["", *PIECES]) + text[place + chance.randint(0, 2) :]
    return text


def test_any_text_gives_a_value_or_an_error_with_a_place():
    chance, values = random.Random(2), 0
    for _ in range(700):
        text = random_text(chance)
        try:
            solve(
                text, {"A": A, "B": B, "C": C, "f": F, "T": TEMPLATE}, chance.choice([None, SLIDES, TEXTBOOK])
            )
            values += 1
        except FormulaError as error:
            place = error.span
        else:
            place = (0, 0)
        assert 0 <= place[0] <= place[1] <= len(text), text
    assert values > 20
