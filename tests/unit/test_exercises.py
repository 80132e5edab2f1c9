import json
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage
from skimage.filters import threshold_otsu

import morpholab as ml
from morpholab import bridge
from morpholab.teaching.exercises import EXERCISES, mark, task_of
from morpholab.teaching.exercises.writing import outputs_of

SEEDS = range(8)


def marked(task, answer):
    is_code = task.form == "code"
    return mark(task, outputs_of(answer, task.details["name"], task.details["cases"]) if is_code else answer)


@pytest.mark.parametrize("id", EXERCISES)
def test_the_right_answer_passes_and_each_mistake_is_recognised(id):
    tasks = [task_of(id, seed) for seed in SEEDS]
    assert len({repr((task.panels, task.details)) for task in tasks}) == len(tasks)
    for task in tasks:
        assert marked(task, task.solution).is_right
        for mistake in task.mistakes:
            verdict = mark(task, mistake.answers[0])
            assert (verdict.is_right, verdict.mistake) == (False, mistake.name)
        if task.form in ("paint", "numbers"):
            assert task.solution.min() < task.solution.max()
            assert not any(np.array_equal(task.solution, panel.values) for panel in task.panels)


def centred(element):
    cells = np.zeros((7, 7), bool)
    cells[tuple((element.offsets + 3).T)] = True
    return cells


ORACLES = {
    "predict-erosion": lambda a, b: ndimage.binary_erosion(a, centred(b)),
    "predict-dilation": lambda a, b: ndimage.binary_dilation(a, centred(b)),
    "predict-opening": lambda a, b: ndimage.binary_opening(a, centred(b)),
    "predict-grey-dilation": lambda a, b: ndimage.grey_dilation(a, footprint=centred(b), mode="constant"),
    "predict-convolution": lambda a, b: ndimage.convolve(a * 1.0, b, mode="constant"),
    "predict-sobel": lambda a, b: ndimage.correlate(a * 1.0, b, mode="constant"),
    "predict-median": lambda a: ndimage.median_filter(a, 3, mode="nearest"),
    "predict-reconstruction": lambda a, b: ndimage.binary_propagation(a, np.ones((3, 3)), b),
    "predict-threshold": lambda a: threshold_otsu(a),
    "predict-components": lambda a: ndimage.label(a, np.ones((3, 3)))[1],
}


@pytest.mark.parametrize("id", ORACLES)
def test_another_library_can_answer_from_what_is_shown(id):
    for task in (task_of(id, seed) for seed in SEEDS):
        assert mark(task, ORACLES[id](*(panel.values for panel in task.panels))).is_right


def test_a_chain_code_leads_clockwise_round_the_object():
    moves = np.array([(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)])
    for task in (task_of("predict-chain-code", seed) for seed in SEEDS):
        image, start = task.panels[0].values, np.argwhere(task.panels[0].values)[0]
        y, x = (start + moves[list(map(int, task.solution))].cumsum(axis=0)).T
        assert set(zip(y, x, strict=True)) == set(
            zip(*np.nonzero(image & ~ndimage.binary_erosion(image)), strict=True)
        )
        assert (y[-1], x[-1]) == tuple(start)
        assert (x * np.roll(y, -1) - np.roll(x, -1) * y).sum() > 0
        assert mark(task, " ".join(task.solution).translate(str.maketrans("01234567", "۰۱۲۳۴۵۶۷"))).is_right


@pytest.mark.parametrize(
    ("op", "right", "wrong", "mistake"),
    [
        ("dilation", "element[::-1, ::-1]", "element", "reflection"),
        ("erosion", "np.pad(image, 1)", "np.pad(image, 1, constant_values=True)", "border"),
        ("erosion", "near[element].all()", "near[element[::-1, ::-1]].any()", "dilation"),
        ("convolution", "mask[::-1, ::-1]", "mask", "correlation"),
        ("median", "result = np.zeros(image.shape, int)", "result = image", "in place"),
    ],
)
def test_mistakes_in_code_are_named_on_the_smallest_failing_case(op, right, wrong, mistake):
    task = task_of(f"write-{op}", 1)
    verdict = marked(task, task.solution.replace(right, wrong))
    assert (verdict.is_right, verdict.mistake) == (False, mistake)
    assert verdict.panels[0].values.size <= (12 if mistake == "in place" else 4)
    assert not marked(task, task.details["start"]).is_right
    assert "Return an array" in marked(task, f"def {op}(*given): return 'no'").message


def test_any_element_or_steps_that_work_are_right_and_others_are_not():
    task = task_of("reach-target", 3)
    assert not any(
        mark(task, [[op, element]]).is_right
        for op in task.details["operations"]
        for element in task.details["elements"]
    )
    with pytest.raises(ml.MorpholabError, match="at most 2 steps"):
        mark(task, [*task.solution, ["opening", "1"]])
    task = task_of("find-operation", 3)
    assert sum(mark(task, op).is_right for op in task.details["operations"]) == 1


@pytest.mark.slow
@pytest.mark.parametrize("id", EXERCISES)
def test_the_page_sets_the_same_question_without_scipy(id, request):
    expected = task_of(id, 0).solution
    request.getfixturevalue("as_in_the_page")
    np.testing.assert_equal(task_of.__wrapped__(id, 0).solution, expected)


def test_a_seed_gives_the_question_that_it_always_gave():
    """Links, worksheets and saved progress hold seeds."""
    for id, recorded in json.loads(
        (Path(__file__).parents[1] / "data" / "exercises-seed-7.json").read_text()
    ).items():
        question = json.loads(bridge.call("question", json.dumps({"id": id, "seed": 7}))[0])["result"]
        assert ["/".join(map(" ".join, panel["texts"])) for panel in question["panels"]] == recorded, id
