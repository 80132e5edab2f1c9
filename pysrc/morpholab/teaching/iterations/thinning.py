"""The states of thinning, thickening, pruning and shrinking, pass by pass."""

from collections.abc import Generator, Iterable, Sequence
from functools import partial

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.notation import element
from morpholab.kernels.bits import packed, unpacked
from morpholab.kernels.components import containing
from morpholab.kernels.peeling import Peeling
from morpholab.operations import thinning
from morpholab.operations.measurement import levialdi_states
from morpholab.operations.neighbours import spur_peeling
from morpholab.operations.skeletons import END_TEMPLATES, regrowth
from morpholab.teaching.iterations.state import START, Backdrop, State, States, count_changed, iteration

Passes = Iterable[tuple[int, int, Array]]
"""For each pass: the cycle, the number of the pass in that cycle, and the resulting picture."""
CycleStates = Generator[State, None, tuple[Array, Message]]
"""Yields states. Returns the last picture and a caption that says why the algorithm stopped."""

_BY_TEMPLATE = Message("A pixel is deleted where the template matches: A − (A ⊛ t).")
_ZHANG_SUEN_SIDES = ("N·E·S = E·S·W = 0", "N·E·W = N·S·W = 0")


def _zhang_suen_rules(least: int) -> list[Message]:
    return [
        Message(
            "A pixel is deleted if it has {least} to 6 neighbours, crossing number 1, and {sides}.",
            least=least,
            sides=sides,
        )
        for sides in _ZHANG_SUEN_SIDES
    ]


_RULES = {
    "zhang_suen": _zhang_suen_rules(2),
    "lu_wang": _zhang_suen_rules(3),
    "guo_hall": [
        Message(
            "A pixel is deleted if its connectivity number is 1, it has 2 or 3 neighbour pairs that contain "
            "an object pixel, and {sides}.",
            sides=sides,
        )
        for sides in ("E ∧ (NE ∨ N ∨ ¬SE) = 0", "W ∧ (SW ∨ S ∨ ¬NW) = 0")
    ],
    "sequential_thinning": [
        Message(
            "Pixels with background to the {side} are visited in raster order. Each is deleted if it still "
            "has two or more neighbours and connectivity number 1.",
            side=side,
        )
        for side in (Message("north"), Message("south"), Message("east"), Message("west"))
    ],
    "naccache_shinghal": [
        Message(
            "Pixels with background to the {first} or {second} at the start of the cycle are visited in "
            "raster order. Each is deleted unless it is a safe point.",
            first=first,
            second=second,
        )
        for first, second in ((Message("west"), Message("east")), (Message("north"), Message("south")))
    ],
    "zhang_wang": [
        Message(
            "A pixel is deleted if it has {least} to 6 neighbours, crossing number 1, and {sides}.",
            least=2,
            sides="N·E·W ≤ NN, N·E·S ≤ EE",
        )
    ],
    "hilditch": [
        Message(
            "Pixels are marked in raster order, and deleted together at the end of the scan. A pixel is "
            "marked if it is not a line end, and deleting it with its marked neighbours breaks nothing."
        )
    ],
    "rosenfeld": [
        Message(
            "A pixel is deleted if it has background to the {side}, two or more neighbours, and connectivity "
            "number 1.",
            side=side,
        )
        for side in (Message("north"), Message("south"), Message("west"), Message("east"))
    ],
    "stentiford": [
        Message(
            "A pixel that matches the template is deleted if it has two or more neighbours and connectivity "
            "number 1."
        )
    ]
    * 4,
}


def _cycle_states(
    image: Array,
    passes: Passes,
    rules: Sequence[Message],
    templates: Sequence[Element] = (),
    *,
    adds: bool = False,
) -> CycleStates:
    """A state for each pass."""
    cycle = last_changing_cycle = 0
    for cycle, number, after in passes:
        count = count_changed(image, after)
        values = {"cycle": cycle, "number": number, "count": count}
        if adds:
            caption = Message("Cycle {cycle}, pass {number}. Pixels added: {count}.", **values)
        else:
            caption = Message("Cycle {cycle}, pass {number}. Pixels deleted: {count}.", **values)
        image, last_changing_cycle = after, cycle if count else last_changing_cycle
        yield State(
            image, caption, rule=rules[number - 1], template=templates[number - 1] if templates else None
        )
    if cycle > last_changing_cycle:
        return image, Message("Cycle {cycle} changed nothing, so this is the result.", cycle=cycle)
    return image, Message("Stopped at the limit that you set. Cycles: {count}.", count=cycle)


def _passes_of(peeling: Peeling, cycles: int | None) -> Passes:
    return ((cycle, number, peeling.image) for cycle, number in peeling.states(cycles))


def _by_method(method: str, image: Array, cycles: int | None, mask: Array | None = None) -> States:
    peeling = Peeling(image, thinning.passes_of(method), within=mask)
    templates = [element(text) for text in thinning.STENTIFORD_TEMPLATES if method == "stentiford"]
    yield State(*(yield from _cycle_states(image, _passes_of(peeling, cycles), _RULES[method], templates)))


def _by_rules(method: str, image: Array, cycles: int | None) -> States:
    yield State(image, START)
    yield from _by_method(method, image, cycles)


for _method in (
    "zhang_suen",
    "lu_wang",
    "guo_hall",
    "sequential_thinning",
    "naccache_shinghal",
    "zhang_wang",
    "hilditch",
    "rosenfeld",
):
    iteration(_method)(partial(_by_rules, _method))


@iteration("limited_thinning")
def _limited(image: Array, mask: Array | None, layers: int, method: str) -> States:
    yield State(image, START)
    yield from _by_method(method.replace("-", "_"), image, layers, mask)


@iteration("stentiford")
def _stentiford(image: Array, presmooth: bool, emphasis: bool, cycles: int | None) -> States:
    yield State(image, START)
    if presmooth:
        before, image = image, thinning.stentiford_presmooth(image)
        caption = Message("Pre-smoothing. Pixels deleted: {count}.", count=count_changed(before, image))
        yield State(image, caption)
    if emphasis:
        image = yield from _emphasis_states(image)
    yield from _by_method("stentiford", image, cycles)


def _emphasis_states(image: Array) -> Generator[State, None, Array]:
    for order, after in thinning.emphasis_passes(image):
        count, image = count_changed(image, after), after
        caption = Message(
            "Acute-angle emphasis of order {order}. Pixels deleted: {count}.", order=order, count=count
        )
        yield State(image, caption)
    return image


@iteration("acute_angle_emphasis")
def _emphasis(image: Array) -> States:
    yield State(image, START)
    yield from _emphasis_states(image)


def _by_templates(image: Array, templates: Sequence[Element], cycles: int | None) -> CycleStates:
    yield State(image, START)
    passes = thinning.template_passes(image, templates, cycles)
    return (yield from _cycle_states(image, passes, [_BY_TEMPLATE] * len(templates), templates))


@iteration("thinning")
def _thinning(image: Array, templates: Sequence[Element], cycles: int | None) -> States:
    yield State(*(yield from _by_templates(image, templates, cycles)))


@iteration("thickening")
def _thickening(image: Array, templates: Sequence[Element], cycles: int | None) -> States:
    yield State(image, START)
    of_background = thinning.template_passes(
        ~image, thinning.complemented_templates(templates), cycles, outside=True
    )
    passes = ((cycle, number, ~after) for cycle, number, after in of_background)
    rules = [Message("A pixel is added where the template matches: A ∪ (A ⊛ t).")] * len(templates)
    thick, _ = yield from _cycle_states(image, passes, rules, templates, adds=True)
    kept = containing(thick, image, 8)
    caption = Message(
        "Finally, objects that contain no pixel of the original are removed. Pixels deleted: {count}.",
        count=count_changed(thick, kept),
    )
    yield State(kept, caption)


@iteration("spur")
def _spur(image: Array, cycles: int | None) -> States:
    yield State(image, START)
    rule = Message("A pixel is deleted if it has exactly one neighbour.")
    yield State(*(yield from _cycle_states(image, _passes_of(spur_peeling(image), cycles), [rule])))


@iteration("pruning")
def _pruning(image: Array, length: int) -> States:
    trimmed, _ = yield from _by_templates(image, [element(text) for text in END_TEMPLATES], length)
    backdrop, growing = Backdrop(image, Message("Original")), regrowth(trimmed, image, length)
    grown = next(growing)
    caption = Message("Remaining end points: {count}.", count=np.count_nonzero(grown))
    yield State(grown, caption, is_new_picture=True, backdrop=backdrop, points=np.argwhere(grown))
    rule = Message("The ends grow back inside the original: X ← (X ⊕ B) ∩ A.")
    for number, after in enumerate(growing, start=1):
        count, grown = count_changed(grown, after), after
        caption = Message("Iteration {number}. Pixels added: {count}.", number=number, count=count)
        yield State(grown, caption, rule=rule, backdrop=backdrop)
    caption = Message("The result is the union of the trimmed picture and the regrown ends.")
    yield State(trimmed | grown, caption, is_new_picture=True, backdrop=backdrop)


@iteration("levialdi_count")
def _levialdi(image: Array) -> States:
    (bits, length), total = packed(image), 0
    rule = Message(
        "Each iteration counts the isolated pixels, and then shrinks every object towards the top left."
    )
    for number, (picture, isolated) in enumerate(levialdi_states(bits, length)):
        total += isolated.bit_count()
        yield State(
            unpacked(picture, length, image.shape),
            Message(
                "Iteration {number}. Isolated pixels: {count}. Objects so far: {total}.",
                number=number,
                count=isolated.bit_count(),
                total=total,
            ),
            total,
            rule=rule,
            points=np.argwhere(unpacked(isolated, length, image.shape)) if isolated else None,
        )
    yield State(np.zeros_like(image), Message("Nothing is left. Objects: {total}.", total=total), total)
