import numpy as np
import pytest
from scipy import ndimage

import morpholab as ml
from morpholab.teaching.checking import check
from tests import students

A = ml.grid("0000000/0111100/0111110/0110110/0011110/0001100/0000000")
B = "11/10@0,0"
F = np.array([[3, 9, 1, 4], [7, 0, 8, 2], [5, 6, 2, 9], [1, 8, 4, 3]], np.uint8)
H = np.array([[1, 2, 0], [0, -1, 0], [3, 0, 0]])
CENTRED_B = ml.grid("000/011/010")
FILL = "X_0 = P; X_k = (X_{k-1} ⊕ B) ∩ A"


@pytest.mark.parametrize(
    "formula",
    ["A ⊖ B", "A ∘ B", "A ⊛ T", "label(N)", "distance_map(D)", "convolution(f, H)", "equalise(f, levels=8)",
     "histogram(f)", "chain_codes(trace_contours(Q))", "hough_slope_intercept(L)", "zhang_suen(D)"],
)  # fmt: skip
def test_the_mistakes_of_simulated_students_are_named(formula):
    done = list(students.trials({formula: students.QUESTIONS[formula]}, seed=1))
    assert {one.kind for one in done} >= {"right", "mistake"}
    # A slip beside a mistake that changes one or two cells looks like slips alone.
    clear = [one for one in done if one.kind != "mistake and slip" or one.changed > 3]
    assert [one for one in clear if not students.is_success(one)] == []


@pytest.mark.parametrize(
    ("formula", "answer", "givens"),
    [
        ("A ⊕ B", "0 x x/0 0 0", {"A": "010/000", "B": "11@0,0"}),
        ("A ⊕ B", [[0, 255, 255]], {"A": "010", "B": "11@0,0"}),
        ("A ⊕ B", "{(0, 0), (0, -1)}", {"A": "{(0, 0)}", "B": "11@0,1"}),
        ("label(A)", "7 0 2/7 0 0", {"A": "101/100"}),
        ("count_objects(A)", 2, {"A": "101"}),
        ("count_objects(A)", "10", {"A": "10" * 10}),
        ("f / 3", "[0.33 0.7; 1 1.333]", {"f": "[1 2; 3 4]"}),
        ('convolution(f, H, border="undefined")', "[* 6 9 *]", {"f": "[1 2 3 4]", "H": "[1 1 1]"}),
        ('convolution(f, H, border="undefined")', "[6 9]", {"f": "[1 2 3 4]", "H": "[1 1 1]"}),
        ("histogram(f)", "1 0 3 0 0", {"f": "[0 2; 2 2]"}),
        ("histogram(f)", "h(0) = 1, h(2) = 3", {"f": "[0 2; 2 2]"}),
        ("histogram(f)", "0.25 0 0.75", {"f": "[0 2; 2 2]"}),
        ('equalise(h, "gonzalez-woods")', "2 2 3 3", {"h": {0: 5, 1: 2, 2: 2, 3: 1}}),
        ('equalise(h, "gonzalez-woods")', "0 0 7 3", {"h": {0: 5, 1: 2, 2: 2, 3: 1}}),
        ("threshold(f)", 2, {"f": "[1 2; 8 9]"}),
        ("lantuejoul_skeleton(A)", "000/010/000", {"A": "111/111/111"}),
        ("trace_contours(A)", "0642", {"A": "11/11"}),
        ("hough_slope_intercept(P)", "y = −x + 2", {"P": "{(0, 2), (1, 1), (2, 0)}"}),
        (
            "hough_slope_intercept(P, steepest=1)",
            "[0 0 1 0 1; 0 0 1 1 0; 0 0 2 0 0]",
            {"P": "{(0, 0), (1, 1)}"},
        ),
    ],
)
def test_a_right_answer_is_accepted_as_a_student_writes_it(formula, answer, givens):
    report = ml.check_answer(formula, answer, **givens)
    assert (report.is_right, report.wrong, report.causes, str(report)) == (True, [], [], "Correct.")


@pytest.mark.parametrize(
    ("formula", "answer", "givens", "wrong", "cause"),
    [
        ("label(A)", "1 0 1/1 0 0", {"A": "101/100"}, [(0, 2)], "slip"),
        ("f / 3", "[0.66 1.66; 2.66 1]", {"f": "[2 5; 8 3]"}, [(0, 0), (0, 1), (1, 0)], "rounding"),
        ("convolution(f, H)", "[* 6 9 *]", {"f": "[1 2 3 4]", "H": "[1 1 1]"}, [(0, 0), (0, 3)], "border"),
        ("convolution(f, H)", ndimage.convolve(F * 1.0, H)[1:-1, 1:-1], {"f": F, "H": H}, [], "border"),
        ("A ⊕ B", "0011", {"A": "001", "B": "11@0,0"}, [], "border"),
        ("A ⊖ B", A[:3], {"A": A, "B": B}, [], "size"),
        ("count_objects(A)", 3, {"A": "101/010"}, [(0, 0)], "connectivity"),
        ("count_objects(A)", 2, {"A": "101/010"}, [(0, 0)], "slip"),
        ("threshold(f)", "8", {"f": "[1 2; 8 9]"}, [(0, 0)], "operation"),
    ],
)
def test_wrong_cells_and_their_cause(formula, answer, givens, wrong, cause):
    report = ml.check_answer(formula, answer, **givens)
    assert (report.is_right, report.wrong, report.causes[0]) == (False, wrong, cause)
    assert len(report.messages) == len(report.causes)


def test_the_faulty_step_is_named():
    answer = ndimage.binary_dilation(ndimage.binary_erosion(A, CENTRED_B), CENTRED_B[::-1, ::-1]) & A
    report = ml.check_answer("E = A ⊖ B; (E ⊕ B) ∩ A", answer, A=A, B=B)
    assert (report.causes[0], report.step) == ("reflection", "step2")
    assert report.messages[0].startswith("In the step E ⊕ B: You did not reflect")
    assert "opencv" in report.right_under
    assert "matlab" not in report.right_under
    assert "OpenCV" in str(report)


def test_a_slip_in_an_intermediate_result_is_traced_back():
    eroded = ndimage.binary_erosion(np.pad(A, 2), CENTRED_B)
    eroded[9, 1] = True
    answer = ndimage.binary_dilation(eroded, CENTRED_B)
    report = ml.check_answer("(A ⊖ B) ⊕ B", answer, A=np.pad(A, 2), B=B)
    assert (len(report.wrong), report.causes, report.step) == (3, ["slip"], "step1")


def test_an_equalisation_that_rounds_down():
    counts = dict(enumerate([790, 1023, 850, 656, 329, 245, 122, 81]))
    levels = np.cumsum(list(counts.values())) * 7 // 4096
    assert ml.check_answer("equalise(h)", levels, h=counts, course="gonzalez-woods").causes[0] == "rounding"


def test_two_mistakes_together():
    report = ml.check_answer("convolution(f, H)", ndimage.correlate(F * 1.0, H, mode="constant"), f=F, H=H)
    assert sorted(report.causes) == ["border", "correlation"]


def test_a_wrong_iteration_may_need_more_rounds_than_the_right_one():
    mask, seed = ml.grid("1100000000/0011111111"), ml.grid("1000000000/0000000000")
    report = ml.check_answer(FILL, mask, A=mask, P=seed, B="cross:3")
    assert report.causes[0] == "connectivity"


@pytest.mark.parametrize("at", ["X_2", "X₂", "X2", "X_{2}", "step4"])
def test_an_intermediate_result_is_found_by_any_spelling(at):
    givens = {"A": "111111", "P": "100000", "B": "111"}
    assert ml.check_answer(FILL, "111000", at=at, **givens).is_right
    assert not ml.check_answer(FILL, "111111", at=at, **givens).is_right


def test_an_intermediate_result_is_found_by_its_tex():
    eroded = ndimage.binary_erosion(A, CENTRED_B)
    assert ml.check_answer("(A ⊖ B) ⊕ B", eroded, at=r"A \ominus B", A=A, B=B).is_right
    assert ml.check_answer("(A ⊖ B) ⊕ B", eroded, A=A, B=B).causes[0] == "stopped early"


@pytest.mark.parametrize(
    ("answer", "at", "complaint"),
    [
        ("", None, "answer is empty"),
        ("01/1", None, "[Rr]ow"),
        ("0", "Y", "no intermediate result “Y”.*A ⊖ B"),
    ],
)
def test_bad_input_is_refused(answer, at, complaint):
    with pytest.raises(ml.MorpholabError, match=complaint):
        ml.check_answer("A ⊖ B", answer, at=at, A=A, B=B)


def test_a_large_picture_gets_a_bounded_search_and_is_told_so():
    image = np.random.default_rng(0).random((500, 500)) < 0.8
    unreflected = ndimage.binary_dilation(image, CENTRED_B[::-1, ::-1])
    assert ml.check_answer("A ⊕ B", unreflected, A=image, B=B).causes == ["reflection"]
    assert "too large to try every mistake" in str(ml.check_answer("A ⊕ B", image.T, A=image, B=B))


def test_a_given_may_have_the_name_of_an_argument():
    assert check("label(at)", "102", {"at": "101"}).is_right
