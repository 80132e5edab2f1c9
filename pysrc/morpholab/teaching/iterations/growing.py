"""The states of algorithms that grow a marker: filling, labelling, reconstruction and the convex hull."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array, finite_range
from morpholab.core.messages import Message
from morpholab.core.notation import element
from morpholab.core.registry import OPERATIONS
from morpholab.io.display import Scale, scale_of
from morpholab.kernels.components import NEIGHBOURHOODS, Connectivity, frame_of
from morpholab.kernels.regions import keep_labels
from morpholab.operations import regions
from morpholab.operations.mapping import scanline_states
from morpholab.operations.morphology import dilation, erosion
from morpholab.operations.reconstruction import Method, fitting_labels, geodesic_states, is_object_by_object
from morpholab.operations.vocabulary import seed_pixels
from morpholab.teaching.formatting import number
from morpholab.teaching.iterations.state import START, Backdrop, State, States, count_changed, iteration

GrowthStates = Generator[State, None, Array]
"""Yields states, and returns the last picture."""

_MASK, _OBJECTS = Message("Mask"), Message("Objects")
_GEODESIC = {
    "dilation": Message("Dilate, then take the minimum with the mask: X ← (X ⊕ B) ∩ mask."),
    "erosion": Message("Erode, then take the maximum with the mask: X ← (X ⊖ B) ∪ mask."),
}


def growth_states(
    pictures: Iterator[Array], first: Message, limit: int | None, **fields: Any
) -> GrowthStates:
    """A state for X₀ with the caption `first`, one for each Xₖ, and one that says why it stopped.

    `fields` are set on every state.
    """
    image, done = next(pictures), 0
    yield State(image, first, is_new_picture=True, **fields)
    for done, after in enumerate(islice(pictures, limit), start=1):
        count, image = count_changed(image, after), after
        caption = Message("Iteration {number}. Pixels changed: {count}.", number=done, count=count)
        yield State(image, caption, **fields)
    if done == limit:
        caption = Message("Stopped at the limit that you set. Iterations: {count}.", count=done)
        yield State(image, caption, **fields)
    else:
        caption = Message("Iteration {number} changes nothing, so the algorithm stops.", number=done + 1)
        yield State(image, caption, **fields)
    return image


def _seeds_caption(starts: tuple[Array, Array]) -> Message:
    if len(starts[0]):
        return Message("X starts as the seeds.")
    return Message("X starts as the first pixel of each connected component, in raster order.")


def _with_seeds_circled(growing: GrowthStates) -> GrowthStates:
    """Circle the seeds in the first state, because single pixels are hard to see in a large picture."""
    first = next(growing)
    yield replace(first, points=np.argwhere(np.asarray(first.image)))
    return (yield from growing)


@iteration("label")
def _label(image: Array, seeds: Array | None, connectivity: Connectivity, cycles: int | None) -> States:
    labels, starts = regions.label(image, seeds=seeds, connectivity=connectivity), seed_pixels(seeds, image)
    yield from _with_seeds_circled(
        growth_states(
            (labels * reached for reached in regions.growth(starts, image, connectivity)),
            _seeds_caption(starts),
            cycles,
            rule=Message("The label of each seed spreads through its object: X ← (X ⊕ B) ∩ A."),
            template=NEIGHBOURHOODS[connectivity],
            scale=scale_of(labels),
            backdrop=Backdrop(image, Message("Not yet labelled")),
        )
    )


@iteration("fill_holes")
def _fill_holes(image: Array, seeds: Array | None, connectivity: Connectivity, cycles: int | None) -> States:
    starts = seed_pixels(seeds, image)
    holes = regions.fill_holes(image, seeds=seeds, connectivity=connectivity) & ~image
    filled = yield from _with_seeds_circled(
        growth_states(
            regions.growth(starts, holes, connectivity),
            _seeds_caption(starts) if holes.any() else Message("The picture has no holes, so X is empty."),
            cycles,
            rule=Message("X spreads inside the background: X ← (X ⊕ B) ∩ Aᶜ."),
            template=NEIGHBOURHOODS[connectivity],
            backdrop=Backdrop(image, _OBJECTS),
        )
    )
    yield State(image | filled, Message("The result is X ∪ A."), is_new_picture=True)


@iteration("clear_border")
def _clear_border(image: Array, connectivity: Connectivity) -> States:
    if image.dtype != np.bool_:
        yield State(image, START)
        caption = Message("The labels that touch the border of the picture are removed.")
        yield State(regions.clear_border(image), caption)
        return
    first = Message("X starts as the object pixels on the border of the picture.")
    touching = yield from _reconstruct(image & frame_of(image), image, "dilation", connectivity, first)
    yield State(image & ~touching, Message("The result is A − X."), is_new_picture=True)


def _geodesic(
    method: Method,
    marker: Array,
    mask: Array,
    element: Element,
    depth: int | None,
    first: Message | None = None,
) -> GrowthStates:
    is_binary = mask.dtype == np.bool_
    return growth_states(
        geodesic_states(marker, mask, element, method),
        first or Message("X starts as the marker."),
        depth,
        rule=_GEODESIC[method],
        template=element,
        scale=None if is_binary else _common_scale(marker, mask),
        backdrop=Backdrop(mask, _MASK) if is_binary and method == "dilation" else None,
    )


def _common_scale(*images: Array) -> Scale:
    scales = [scale_of(image) for image in images]
    return max(scales, key=lambda scale: scale.high - scale.low)


iteration("geodesic_dilation")(partial(_geodesic, "dilation"))
iteration("geodesic_erosion")(partial(_geodesic, "erosion"))


def _reconstruct(
    marker: Array, mask: Array, method: Method, connectivity: Connectivity, first: Message
) -> GrowthStates:
    start = (np.minimum if method == "dilation" else np.maximum)(marker, mask)
    return _geodesic(method, start, mask, NEIGHBOURHOODS[connectivity], None, first)


@iteration("reconstruction")
def _reconstruction(marker: Array, mask: Array, method: Method, connectivity: Connectivity) -> States:
    first = Message("X starts as the marker, limited by the mask.")
    return _reconstruct(marker, mask, method, connectivity, first)


@iteration("opening_by_reconstruction")
def _opening(image: Array, element: Element, connectivity: Connectivity) -> States:
    yield State(image, START)
    if is_object_by_object(image, element):
        fitting = fitting_labels(image, element)
        yield State(fitting, Message("At these pixels, the structuring element fits inside one object."))
        caption = Message("Every object that contains such a pixel is kept whole.")
        yield State(keep_labels(image, fitting), caption)
        return
    first = Message("X starts as the erosion. The mask is the original picture.")
    yield from _reconstruct(erosion(image, element), image, "dilation", connectivity, first)


@iteration("closing_by_reconstruction")
def _closing(image: Array, element: Element, connectivity: Connectivity) -> States:
    yield State(image, START)
    first = Message("X starts as the dilation. The mask is the original picture.")
    yield from _reconstruct(dilation(image, element), image, "erosion", connectivity, first)


def _h_extrema(id: str, image: Array, height: float, result: str, connectivity: Connectivity) -> States:
    yield State(image, START)
    relief, (low, high) = image.astype(np.float64), finite_range(image)
    if id == "h_maxima":
        first = Message(
            "X starts as the picture minus {height}. The mask is the original picture.", height=number(height)
        )
        growing = _reconstruct(np.maximum(relief - height, low), relief, "dilation", connectivity, first)
    else:
        first = Message(
            "X starts as the picture plus {height}. The mask is the original picture.", height=number(height)
        )
        growing = _reconstruct(np.minimum(relief + height, high), relief, "erosion", connectivity, first)
    scale = scale_of(image)
    yield from (replace(state, scale=scale) for state in growing)
    captions = {
        "places": Message(
            "The result marks the pixels where X still differs from the picture by the full height."
        ),
        "levelled": Message("The result is X."),
        "residue": Message("The result is the difference between X and the picture."),
    }
    made = OPERATIONS[id].function(image, height, result=result, connectivity=connectivity)
    yield State(made, captions[result], is_new_picture=True)


for _id in ("h_maxima", "h_minima"):
    iteration(_id)(partial(_h_extrema, _id))


@iteration("convex_hull")
def _convex_hull(image: Array, limit: bool, cycles: int | None) -> States:
    hull, rule = image, Message("A pixel is added where the template matches: X ← X ∪ (X ⊛ t).")
    for index, text in enumerate(regions.HULL_TEMPLATES, start=1):
        first = Message("Template {number} of 4. X starts as the picture.", number=index)
        fields = {"rule": rule, "template": element(text), "backdrop": Backdrop(hull, Message("Hull so far"))}
        hull = hull | (yield from growth_states(regions.hull_states(image, text), first, cycles, **fields))
    yield State(hull, Message("The hull is the union of the four results."), is_new_picture=True)
    if limit:
        boxed = hull & regions.bounding_box(image)
        count = count_changed(hull, boxed)
        caption = Message("The hull is limited to the bounding box. Pixels deleted: {count}.", count=count)
        yield State(boxed, caption)


@iteration("scanline_fill")
def _scanline_fill(image: Array, seeds: Array, runs: int | None) -> States:
    region, starts = np.zeros_like(image), seed_pixels(seeds, image)
    backdrop = Backdrop(image, _OBJECTS)
    rule = Message(
        "The run on top of the stack is marked. Then the unmarked runs above and below it are added to the "
        "stack."
    )
    yield State(
        region, Message("The stack starts with the seeds."), backdrop=backdrop, points=np.transpose(starts)
    )
    for row, left, end in islice(scanline_states(image, starts), runs):
        region = region.copy()
        region[row, left:end] = True
        caption = Message(
            "Row {row} is marked from column {left} to {right}.", row=row, left=left, right=end - 1
        )
        yield State(region, caption, rule=rule, backdrop=backdrop)
