"""The requests' declared types: they are complete, real replies have them, and the page's copy is current."""

import json
from dataclasses import is_dataclass
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NotRequired,
    TypedDict,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

import numpy as np
import pytest

from morpholab import bridge
from morpholab.bridge.types import AnyJson, Float64Array, MessageJson, Pixel, PixelValues, Uint8Array
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.teaching.exercises import EXERCISES
from tests.figures import plain_figure
from tests.files import npy
from tests.viewing import OPTIONS
from tools import protocol


def test_the_generated_types_are_current():
    assert protocol.OUTPUT.read_text("utf-8") == protocol.typescript(), "run: python3 -m tools.protocol"


@pytest.mark.parametrize("name", bridge.all_requests())
def test_every_request_is_fully_typed(name):
    assert f"  {name}: {{" in protocol.Declarations().request(bridge.all_requests()[name])


class Vague(TypedDict):
    rows: list[dict[str, Any]]


@pytest.mark.parametrize(
    "hint", [Any, object, dict, list, tuple, Array, dict[int, str], Vague | None, "absent"]
)
@pytest.mark.parametrize("place", ["size", "return"])
def test_a_type_without_a_shape_is_refused(hint, place):
    def vague(*, size: int) -> int: ...

    vague.__annotations__[place] = hint
    if hint == "absent":
        del vague.__annotations__[place]
    with pytest.raises(protocol.UntypedError, match=r"vague|Vague\.rows"):
        protocol.Declarations().request(vague)


class SpotJson(TypedDict):
    """A bright spot."""

    at: Pixel
    profile: NotRequired[Float64Array | None]
    """None if it is flat."""
    tags: list[Literal["a", "b"]]


def test_a_request_is_translated_with_its_docstrings():
    def spots(file: bytes, *, least: float = 0) -> dict[str, SpotJson]:
        """Find spots."""

    declarations = protocol.Declarations()
    entry = " ".join(" ".join(declarations.request(spots)).split())
    assert entry == (
        "/** Find spots. Needs `files`: [file]. */ spots: { args: { least?: number; }; "
        "reply: Record<string, Spot>; };"
    )
    assert " ".join(declarations.blocks()[0].split()) == (
        "/** A bright spot. */ export interface Spot { at: [row: number, column: number]; "
        '/** null if it is flat. */ profile?: Float64Array | null; tags: ("a" | "b")[]; }'
    )


_JSON_TYPES = {str: (str,), bool: (bool,), int: (int,), float: (int, float), NoneType: (NoneType,)}
_DTYPES = {bytes: ("uint8",), Uint8Array: ("uint8", "bool"), Float64Array: ("float64",), PixelValues: ()}


def check(value, hint, path):
    """Assert that JSON has the declared type."""
    hint = MessageJson if hint is Message else hint
    origin, parts, wrong = get_origin(hint), get_args(hint), f"{path} is not {hint}"
    if hint == AnyJson:
        pass
    elif hint in _DTYPES:
        assert isinstance(value, dict), wrong
        assert "$buffer" in value, wrong
        assert value["dtype"] in (_DTYPES[hint] or [value["dtype"]]), wrong
    elif hint in _JSON_TYPES:
        assert type(value) in _JSON_TYPES[hint], wrong
    elif origin is Annotated:
        check(value, parts[0], path)
    elif origin is Literal:
        assert value in parts, wrong
    elif origin in (Union, UnionType):
        failures = []
        for part in parts:
            try:
                check(value, part, path)
            except AssertionError as failure:
                failures.append(str(failure).partition("\n")[0])
        assert len(failures) < len(parts), "; ".join(failures)
    elif origin in (list, tuple):
        assert isinstance(value, list), wrong
        assert origin is list or len(value) == len(parts), wrong
        for index, item in enumerate(value):
            check(item, parts[0 if origin is list else index], f"{path}[{index}]")
    elif origin is dict:
        assert isinstance(value, dict), wrong
        for key, item in value.items():
            check(item, parts[1], f"{path}.{key}")
    else:
        assert is_typeddict(hint) or is_dataclass(hint), f"teach this test about {hint}"
        assert isinstance(value, dict), wrong
        fields = get_type_hints(hint, include_extras=True)
        required = set(getattr(hint, "__required_keys__", fields))
        assert required <= set(value) <= set(fields), f"{wrong}: it has {list(value)}"
        for key, item in value.items():
            field = get_args(fields[key])[0] if get_origin(fields[key]) is NotRequired else fields[key]
            check(item, field, f"{path}.{key}")


class Page:
    """Makes requests as the page does, and checks both the arguments and the reply."""

    def __init__(self):
        self.answered = set()

    def call(self, request, *files, **arguments):
        hints = get_type_hints(bridge.all_requests()[request], include_extras=True)
        for key, value in json.loads(json.dumps(arguments)).items():
            check(value, hints[key], f"{request}({key})")
        reply = json.loads(bridge.call(request, json.dumps(arguments), files)[0])
        check(reply, bridge.Reply, request)
        if "result" in reply:
            check(reply["result"], hints["return"], request)
            self.answered.add(request)
        return reply

    def ask(self, request, *files, **arguments):
        reply = self.call(request, *files, **arguments)
        assert "result" in reply, reply
        return reply["result"]


BLOCKS = np.zeros((24, 24), dtype=bool)
BLOCKS[3:9, 2:20] = BLOCKS[13:20, 5:11] = True
PICTURES = {
    "binary": BLOCKS,
    "small": BLOCKS[:8, :8],
    "grey": np.uint8(200) * BLOCKS,
    "colour": np.dstack([np.uint8(200) * BLOCKS] * 3),
    "signed": BLOCKS - 0.5,
}


def work(op, picture="binary", **params):
    recipe = {"format": 1, "objects": "light", "steps": [{"id": "s", "op": op, "params": params}]}
    return {"recipe": recipe, "pictures": {"input": f"protocol:{picture}"}}


def view_steps(page):
    measurements = ("region_table", "trace_contours", "hough_lines", "hough_circles", "count_objects")
    for one in (
        *map(work, ("erosion", "hit_or_miss", "distance_map", "thinning", *measurements)),
        *(work("erosion", picture) for picture in PICTURES),
        work("erosion", element="nonsense"),
        work("thinning", "grey"),
    ):
        held = []
        for composite, histogram in (("changes", False), ("overlay", True), ("overlay", True)):
            options = OPTIONS | {"composite": composite, "histogram": histogram, "inputHistogramOf": "s"}
            scene = page.ask("view", **one, adapt=True, options=options, held=held)
            held = [layer["key"] for layer in scene["layers"].values() if layer]
        if not scene["error"] and not scene["adapted"]:
            page.ask("figure", **one, show=["input", "s"])
            page.ask("result", **one)
            page.ask("explain", **one, step="s", pixel=(3, 2))
            page.ask("play", **one, step="s", frame=1, highlights=True)
            for cell, pixel in (((1, 1), None), (None, (3, 2))):
                page.ask("probe", **one, step="s", cell=cell, pixel=pixel)


def study_steps(page):
    for request in ("laws", "libraries"):
        for op in ("erosion", "opening", "dilation"):
            page.ask(request, **work(op, element="011@0,0", border="background"), step="s", marked=None)
    page.ask("count_states", **work("thinning"), step="s")
    page.ask("animation", **work("thinning"), step="s", highlights=True, speed=5)


def answer_exercises(page):
    for id in EXERCISES:
        question = page.ask("question", id=id, seed=7)
        given = question["solution"]
        if question["form"] == "code":
            cases = {"name": question["name"], "cases": question["cases"]}
            given = page.ask("sandbox_cases", code=question["start"], **cases)["outputs"]
        elif question["size"]:
            given[0][0] = float(not given[0][0])
        page.ask("answer", id=id, seed=7, given=given)


def save_and_run(page):
    one, file = work("erosion"), npy(BLOCKS)
    steps = [{"op": "erosion", "id": "s", "params": {}, "inputs": ["input"], "enabled": False}]
    steps.append({"op": "dilation", "params": {"element": "111"}})
    recipe = json.dumps({"format": 1, "steps": steps}).encode()
    page.ask("about")
    page.ask("read_matrix", text="1 0\n0 1")
    page.ask("read_recipe", recipe)
    page.ask("run_fresh", recipe, file, names=[])
    page.ask("export", **one, step=None, suffix=".png")
    page.ask("export_text", **one, notation="numpy")
    page.ask("export_figure", **one, labels=[("s", "Title", "Caption")])
    page.ask("export_python", **one, library="scikit-image", notebook=False)
    page.ask("export_picture", pictures=one["pictures"], name="input")
    script = page.ask("prepare_check", **one)
    page.ask("sandbox_script", file, code=script["code"], names=script["names"], result=script["result"])
    page.ask("finish_check", file, **one)

    python = work("python", code="print(1)\nresult = image")
    run = page.call("result", **python)["code"]
    notes = page.ask("sandbox_step", file, code=run["code"])["notes"]
    page.ask("take_outcome", file, key=run["key"], notes=notes, error=None)
    page.ask("result", **python)
    assert "missing" in page.call("result", **work("erosion", "unopened"))
    assert "error" in page.call("read_matrix", text="?")

    page.ask("batch_stems", paths=["a.npy"])
    page.ask("batch_open", file, id="a")
    place = {"id": "a", "path": "a.npy", "stem": "a", "suffix": ".png", "frame": 0, "frames": 1}
    page.ask("batch_table", rows=page.ask("batch_frame", **one, **place)["rows"])


def do_homework(page):
    page.ask("homework_courses")
    givens = {"A": "{(0, 1), (1, 1)}", "B": "11", "h": "4 2 1", "k": "2"}
    for formula in ("A ⊖", "A ⊖ C", "equalise(h)", "count_objects(A)", "A ⊕ kB"):
        exercise = {"formula": formula, "course": "matlab" if "h" in formula else "opencv", "givens": givens}
        page.ask("homework_solve", exercise=exercise, earlier={"A": "picture"})
    page.ask("homework_explain", exercise=exercise, at="A ⊕ kB", cell=[0, 0])
    page.ask("homework_check", exercise=exercise, at="A ⊕ kB", answer="{(0, 0)}")
    page.ask("homework_read", text="{(0, 0)}", course="opencv", size=[2, 2], first=[0, 0])
    page.ask("homework_figure", npy(plain_figure([[0, 1, 0], [1, 1, 0]])))


def test_real_replies_have_their_declared_types():
    page = Page()
    page.ask("open_picture", b"1 2\n3 4", id="protocol:typed")
    for name, image in PICTURES.items():
        page.ask("open_picture", npy(image), id=f"protocol:{name}")
    for visit in (view_steps, study_steps, answer_exercises, do_homework, save_and_run):
        visit(page)
    assert page.answered == set(bridge.all_requests()), "call each new request in this test"
