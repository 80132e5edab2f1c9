"""Going to and fro among states within a bound, drawing them, and the GIF."""

import io
import json

import numpy as np
import PIL.Image
import PIL.ImageSequence
import pytest
from numpy.testing import assert_array_equal

import morpholab as ml
from morpholab import bridge
from morpholab.core.messages import Message
from morpholab.io.display import BLUE, ORANGE
from morpholab.teaching.iterations.state import ITERATIONS
from morpholab.teaching.iterations.timeline import Timeline
from tests.cases import SEED, forms_of, pictures_for
from tests.files import npy
from tests.strategies import random_picture

BAR = np.pad(np.ones((5, 11), bool), 1)


class Counted:
    """A front that crosses a picture, a column a state."""

    def __init__(self, rows, columns):
        self.shape, self.made = (rows, columns), 0

    def picture(self, index):
        return np.tile(np.arange(self.shape[1]) < index, (self.shape[0], 1))

    def __call__(self):
        for index in range(self.shape[1] + 1):
            self.made += 1
            yield ml.State(self.picture(index), Message("{index}", index=index))


def test_a_step_either_way_costs_at_most_one_state():
    source = Counted(50, 300)
    timeline = Timeline(source)
    for index in [*range(200), *range(199, -1, -1)]:
        assert_array_equal(timeline.seek(index).state.image, source.picture(index))
    assert (source.made, timeline.known, timeline.total) == (200, 200, None)
    assert timeline.seek(10**9).number == 300
    assert (source.made, timeline.total) == (301, 301)
    assert timeline.size < 301 * 50 * 300 / 5


@pytest.mark.parametrize("capacity", [1, 20_000, 10**8])
def test_any_order_gives_the_same_states_within_the_bound(capacity):
    image = random_picture("uint8", (12, 15), 2)
    states = list(ml.iterate("canny", image, sigma=1)) + list(ml.iterate("iterated_median", image))
    timeline = Timeline(lambda: iter(states), capacity)
    for index in np.random.default_rng(0).integers(len(states), size=150).tolist():
        frame = timeline.seek(index)
        assert (frame.number, frame.state.caption) == (index, states[index].caption)
        assert_array_equal(frame.state.image, states[index].image, strict=True)
        assert_array_equal(frame.previous, states[index - 1].image if index else None)
        assert timeline.size <= max(capacity, 6000)


def test_a_late_seek_stops_short_and_goes_on_later():
    source = Counted(2, 9)
    timeline = Timeline(source)
    assert [timeline.seek(3, lambda: True).number for _ in range(5)] == [0, 1, 2, 3, 3]
    assert source.made == 4


def test_scouting_forgets_nothing():
    source = Counted(2, 99)
    timeline = Timeline(source, capacity=40_000)
    timeline.look_ahead(lambda: False)
    made = source.made
    assert (timeline.can_look_ahead, timeline.total, timeline.seek(0).number, source.made) == (
        False,
        None,
        0,
        made,
    )


def test_a_failure_is_not_taken_for_the_end():
    failures = [MemoryError()]

    def source():
        for state in Counted(2, 5)():
            if state.caption == "3" and failures:
                raise failures.pop()
            yield state

    timeline = Timeline(source)
    with pytest.raises(MemoryError):
        timeline.seek(9)
    assert timeline.seek(9).number == 5


def ask(method, steps, *images, objects="light", **arguments):
    names = dict(zip(["input", "second", "third"], images, strict=False))
    ids = {name: str(hash(npy(image))) for name, image in names.items()}
    for name, image in names.items():
        bridge.call("open_picture", json.dumps({"id": ids[name]}), [npy(image)])
    steps = [{"id": f"s{index}", **step} for index, step in enumerate(steps)]
    recipe = {"format": 1, "objects": objects, "steps": steps}
    question = {"recipe": recipe, "pictures": ids, "step": steps[-1]["id"], "highlights": True} | arguments
    text, buffers = bridge.call(method, json.dumps(question))
    reply = json.loads(text, object_hook=lambda one: buffers[one["$buffer"]] if "$buffer" in one else one)
    return reply.get("result", reply)


def gif(steps, *images, **arguments):
    reply = ask("animation", steps, *images, speed=5, **arguments)
    with PIL.Image.open(io.BytesIO(reply["file"].tobytes())) as file:
        comment, frames = file.info.get("comment", b"").decode(), PIL.ImageSequence.Iterator(file)
        decoded = [(np.array(frame.convert("RGB")), frame.info["duration"]) for frame in frames]
    return [frame for frame, _ in decoded], [delay for _, delay in decoded], comment


@pytest.mark.parametrize(
    "entry",
    [entry for entry in ml.list_operations() if entry["id"] in ITERATIONS],
    ids=lambda entry: entry["id"],
)
def test_every_iteration_reaches_the_page(entry):
    for form in set(forms_of(entry)) - {"uint16", "float32", "labels"}:
        images, names = pictures_for(entry, form), {param["name"] for param in entry["params"]}
        params = {name: value for name, value in {"depth": 2, "seeds": [SEED]}.items() if name in names}
        step = {"op": entry["id"], "params": params, "inputs": ["input", "second", "third"][: len(images)]}
        steps = [{"op": "trace_contours"}, {"op": entry["id"]}] if form == "curves" else [step]
        for frame in (0, 1, 2, 3, 10**6):
            state = ask("play", steps, *images, frame=frame)
            drawing = state["layer"]["drawing"]
            assert drawing["size"] == list(images[0].shape[:2])
            assert drawing["palette"] is None or 3 * int(drawing["pixels"].max()) < len(drawing["palette"])


def test_a_step_without_states_names_those_with():
    steps = [{"op": "thinning"}, {"op": "spur", "enabled": False}, {"op": "erosion"}]
    assert ask("play", steps, BAR, frame=0) == {"iterativeSteps": ["s0"]}
    assert "has no states" in ask("animation", steps, BAR, speed=1)["error"]["text"]


def test_the_gif_is_every_state_enlarged_with_its_changes():
    frames, delays, comment = gif(
        [{"op": "spur", "params": {"cycles": 2}}], ml.grid("011111"), objects="dark"
    )
    colours = {"0": (255, 255, 255), "1": (0, 0, 0), "-": BLUE}
    for frame, row in zip(frames, ["011111", "0-111-", "00-1-0", "000100"], strict=True):
        assert_array_equal(frame, np.uint8([[colours[cell] for cell in row]]).repeat(80, 0).repeat(80, 1))
    assert (delays, comment) == ([200, 200, 200, 2000], "")


def test_a_grey_gif_has_the_exact_greys():
    image = random_picture("uint8", (40, 48), 1)
    frames, _, _ = gif([{"op": "iterated_median", "params": {"max_passes": 2}}], image, highlights=False)
    assert_array_equal(frames[0][::10, ::10, 0], image)
    assert_array_equal(frames[-1][::10, ::10, 1], ml.median(ml.median(image)))


def test_a_colour_gif_is_not_dithered():
    image = np.tile(random_picture("colour", (1, 480), 1), (30, 1, 1))
    first = gif([{"op": "opening"}], image)[0][0]
    assert (first == first[0]).all()
    assert np.abs(first.astype(int) - image).mean() < 12


def test_a_long_run_is_sampled_and_says_so():
    mask = np.ones((1, 480), bool)
    steps = [{"op": "reconstruction", "inputs": ["input", "second"]}]
    frames, _, comment = gif(steps, np.arange(480)[None] == 0, mask)
    assert (len(frames), comment) == (200, "The GIF has 200 of the 481 states, evenly spaced.")
    fronts = [np.flatnonzero((frame[0] == ORANGE).all(axis=1)).item() for frame in frames[1:-1]]
    assert set(np.diff(fronts)) == {2, 3}
    assert (frames[-1] == 255).all()


def test_the_gif_has_the_accumulator_beside_the_picture():
    frames, _, _ = gif([{"op": "hough_lines"}], np.eye(12, dtype=bool))
    assert frames[0].shape == (480, 960, 3)
    lit = [np.count_nonzero(frame[:, 480:].any(axis=2)) for frame in frames]
    assert 0 == lit[0] < lit[1] < lit[6] < lit[12]
    assert (frames[-1][240, 220:260] == (255, 210, 63)).all(axis=1).any()  # the line found


def test_curves_are_drawn_over_a_grey_picture():
    steps = [{"op": "draw_curve", "params": {"points": [[1, 1], [1, 20], [20, 20]]}}, {"op": "angles"}]
    frames, _, _ = gif(steps, random_picture("uint8", (24, 24), 1))
    assert tuple(frames[-1][30, 200]) == (255, 95, 162)
