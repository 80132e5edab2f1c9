"""The states of filters that make several passes, and the stages of Canny's detector."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message, collect_notes
from morpholab.core.registry import OPERATIONS
from morpholab.io.display import scale_of
from morpholab.kernels.plane import PASSES, BorderRule, Plane
from morpholab.operations.edges import sobel
from morpholab.operations.filters import alternating_passes
from morpholab.operations.hysteresis import canny, edge_levels, smoothed
from morpholab.operations.measurement import granulometry
from morpholab.operations.medians import adaptive_median, median_passes
from morpholab.operations.morphology import opening
from morpholab.operations.reconstruction import geodesic_states
from morpholab.operations.smoothing import total_variation
from morpholab.operations.vocabulary import disk
from morpholab.operations.windows import Shape, window
from morpholab.teaching.formatting import number
from morpholab.teaching.iterations.growing import growth_states
from morpholab.teaching.iterations.state import (
    START,
    Backdrop,
    IndexedStates,
    State,
    States,
    count_changed,
    iteration,
)


def _pass_by_pass(
    id: str, image: Array, element: Element, depth: int, border: BorderRule, **params: Any
) -> States:
    yield State(image, START)
    applied = element if params.get("reflect", True) else element.reflected
    plane, before = Plane.around(image, applied, border, passes=len(PASSES[id]) * depth), image
    scale = scale_of(image) if element.heights is None else None
    for name in PASSES[id]:
        for done in range(1, depth + 1):
            plane = plane.erode() if name == "erode" else plane.dilate()
            after = plane.crop()
            values = {"number": done, "depth": depth, "count": count_changed(before, after)}
            if name == "erode":
                caption = Message("Erosion {number} of {depth}. Pixels changed: {count}.", **values)
            else:
                caption = Message("Dilation {number} of {depth}. Pixels changed: {count}.", **values)
            yield State(after, caption, template=element, scale=scale)
            before = after
    made = OPERATIONS[id].function(image, element, depth=depth, border=border, **params)
    yield State(made, Message("This is the result."), is_new_picture=True)


for _id in ("erosion", "dilation"):
    iteration(_id, when=lambda params: params["depth"] > 1)(partial(_pass_by_pass, _id))
for _id in ("opening", "closing"):
    iteration(_id)(partial(_pass_by_pass, _id))


@iteration("alternating_filter")
def _alternating(image: Array, **params: Any) -> States:
    yield State(image, START)
    scale = scale_of(image)
    for opens, element, after in alternating_passes(image, **params):
        values, image = {"element": element, "count": count_changed(image, after)}, after
        if opens:
            caption = Message("Opening by {element}. Pixels changed: {count}.", **values)
            yield State(image, caption, scale=scale)
        else:
            caption = Message("Closing by {element}. Pixels changed: {count}.", **values)
            yield State(image, caption, scale=scale)


@iteration("iterated_median")
def _iterated_median(image: Array, size: int, shape: Shape, max_passes: int) -> States:
    yield State(image, START)
    passes, scale = enumerate(median_passes(image, window(size, shape), max_passes), start=1), scale_of(image)
    while True:
        with collect_notes() as notes:
            done, after = next(passes, (0, image))
        if notes:
            yield State(image, notes[0], scale=scale)
            return
        count, image = count_changed(image, after), after
        caption = Message("Pass {number}. Pixels changed: {count}.", number=done, count=count)
        yield State(image, caption, scale=scale)


@iteration("adaptive_median")
def _adaptive_median(image: Array, max_size: int) -> States:
    yield State(image, START)
    for size in range(3, max_size + 1, 2):
        caption = Message("The result with windows of up to {size} × {size}.", size=size)
        yield State(adaptive_median(image, size), caption, scale=scale_of(image))


@iteration("total_variation")
def _total_variation(image: Array, max_iterations: int, **params: Any) -> States:
    """scikit-image gives no intermediate results, so each state is a new run with twice the iterations."""
    yield State(image, START)
    for most in (*(2**power for power in range(1, 30) if 2**power < max_iterations), max_iterations):
        caption = Message("The result with at most {count} iterations.", count=most)
        yield State(total_variation(image, max_iterations=most, **params), caption)


@iteration("granulometry")
def _granulometry(image: Array, **params: Any) -> IndexedStates:
    table, scale = granulometry(image, **params), scale_of(image)

    def at(rows: int) -> State:
        so_far = replace(table, columns={name: values[:rows] for name, values in table.columns.items()})
        if not rows:
            return State(image, START, so_far)
        radius, total, regions = (table[name][rows - 1] for name in ("radius", "sum", "regions"))
        caption = Message(
            "Opening of the original with radius {radius}. Sum of grey values: {total}. Regions: {regions}.",
            radius=number(radius),
            total=number(total),
            regions=regions,
        )
        return State(opening(image, disk(radius)), caption, so_far, scale=scale)

    return IndexedStates(len(table) + 1, at)


@iteration("canny")
def _canny(image: Array, sigma: float, low: float | None, high: float | None, stage: str) -> States:
    yield State(image, START)
    smooth, (weak_from, strong_from) = smoothed(image, sigma), edge_levels(image, low, high)
    if sigma:
        caption = Message("The picture is smoothed by a Gaussian with σ = {sigma}.", sigma=number(sigma))
        yield State(
            smooth, caption, is_new_picture=True, scale=None if image.dtype == bool else scale_of(image)
        )
    yield State(sobel(smooth, output="x"), Message("The horizontal Sobel derivative."), is_new_picture=True)
    yield State(sobel(smooth, output="y"), Message("The vertical Sobel derivative."), is_new_picture=True)
    captions: dict[Literal["gradient", "ridges", "classes"], Message] = {
        "gradient": Message("The magnitude of the gradient."),
        "ridges": Message(
            "Non-maximum suppression keeps a pixel only if it is stronger than both neighbours along the "
            "gradient."
        ),
        "classes": Message(
            "Values of {low} or more are weak edges (grey). Values of {high} or more are strong edges "
            "(white).",
            low=number(weak_from),
            high=number(strong_from),
        ),
    }
    for name, caption in captions.items():
        shown = canny(image, sigma, low=low, high=high, stage=name)
        yield State(shown, caption, is_new_picture=True)
        if name == stage:
            return
    yield from growth_states(
        geodesic_states(shown == 255, shown > 0, "square:3"),
        Message("Hysteresis starts from the strong edges."),
        None,
        rule=Message("A weak pixel becomes an edge if it touches an edge."),
        backdrop=Backdrop(shown > 0, Message("Weak edges")),
    )
