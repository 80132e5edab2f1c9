"""The states of algorithms that advance one level at a time. All are cut from one map of the levels."""

import math
from collections.abc import Generator
from typing import Any, Literal

import numpy as np

from morpholab.core.images import Array, finite_range
from morpholab.core.messages import Message
from morpholab.io.display import scale_of
from morpholab.kernels.components import Connectivity
from morpholab.kernels.distance import Metric, nearest, to_background
from morpholab.kernels.levels import ranked
from morpholab.operations import distance, segmentation, skeletons
from morpholab.operations.morphology import boundary
from morpholab.operations.vocabulary import GridMetric
from morpholab.teaching.formatting import number
from morpholab.teaching.iterations.state import START, Backdrop, IndexedStates, State, States, iteration


def _erosion_states(image: Array, metric: Metric, result: Array, rule: Message) -> IndexedStates:
    """State k shows the result where k erosions have removed the object. The rest is the backdrop."""
    depths = to_background(image, metric)
    scale = scale_of(result, is_map=True)

    def at(depth: int) -> State:
        left = depths > depth
        count = np.count_nonzero(result[~left & (depths > depth - 1)])
        caption = Message("Erosion {number}. Pixels added: {count}.", number=depth, count=count)
        return State(
            result * ~left,
            caption if depth else Message("Nothing has been eroded yet."),
            rule=rule,
            scale=scale,
            backdrop=Backdrop(left, Message("Not yet eroded")),
        )

    return IndexedStates(math.ceil(depths.max()) + 1, at)


@iteration("distance_map")
def _distance_map(image: Array, metric: Metric) -> IndexedStates:
    rule = Message("Each erosion removes one layer. The pixels of that layer get their distance value.")
    return _erosion_states(image, metric, distance.distance_map(image, metric), rule)


@iteration("ultimate_erosion")
def _ultimate_erosion(image: Array, metric: Metric) -> IndexedStates:
    rule = Message("When an erosion would remove a component completely, that component is kept.")
    return _erosion_states(image, metric, distance.ultimate_erosion(image, metric), rule)


@iteration("lantuejoul_skeleton")
def _lantuejoul(image: Array, metric: GridMetric) -> IndexedStates:
    rule = Message(
        "Before each erosion, keep the pixels that an opening would remove: Sₖ = (A ⊖ kB) − (A ⊖ kB) ∘ B."
    )
    return _erosion_states(image, metric, skeletons.lantuejoul_skeleton(image, metric), rule)


@iteration("inverse_skeleton")
def _inverse_skeleton(image: Array, metric: GridMetric) -> IndexedStates:
    radii = skeletons.radii_of(image)
    values, backdrop = np.unique(radii[radii > 0]), Backdrop(radii > 0, Message("Skeleton"))

    def at(index: int) -> State:
        if not index:
            return State(
                np.zeros_like(backdrop.pixels), Message("Nothing is rebuilt yet."), backdrop=backdrop
            )
        value = int(values[index - 1])
        caption = Message(
            "The pixels with value {value} are dilated. Iterations: {depth}.", value=value, depth=value - 1
        )
        return State(skeletons.inverse_skeleton(radii * (radii <= value), metric), caption, backdrop=backdrop)

    return IndexedStates(len(values) + 1, at)


@iteration("geodesic_distance")
def _geodesic_distance(marker: Array, mask: Array, **params: Any) -> IndexedStates:
    lengths = distance.geodesic_distance(marker, mask, **params)
    scale = scale_of(lengths, is_map=True)

    def at(reach: int) -> State:
        image = np.where(lengths > reach, np.inf, lengths)
        caption = Message("All pixels within distance {reach} of the marker have been reached.", reach=reach)
        return State(image, caption, scale=scale, backdrop=Backdrop(np.isinf(image), Message("Not reached")))

    return IndexedStates(math.ceil(finite_range(lengths)[1]) + 1, at)


def _flood(labels: Array, arrival: Array, markers: Array, levels: Array | None = None) -> IndexedStates:
    """The states of a flood. `arrival` holds each pixel's level as a rank; `levels` maps ranks to values."""
    is_flooded, scale = (labels != 0) & (markers == 0), scale_of(labels)
    ranks, backdrop = np.unique(arrival[is_flooded]), Backdrop(is_flooded, Message("Not reached"))

    def at(index: int) -> State:
        if not index:
            return State(
                labels * ~is_flooded,
                Message("The water starts at the markers."),
                scale=scale,
                backdrop=backdrop,
            )
        rank = ranks[index - 1]
        caption = Message(
            "The water rises to level {level}. Pixels added: {count}.",
            level=index if levels is None else number(levels[rank]),
            count=np.count_nonzero(is_flooded & (arrival == rank)),
        )
        return State(labels * (~is_flooded | (arrival <= rank)), caption, scale=scale, backdrop=backdrop)

    return IndexedStates(len(ranks) + 1, at)


@iteration("watershed")
def _watershed(image: Array, markers: Array, mask: Array | None, connectivity: Connectivity) -> IndexedStates:
    arrival, _, _ = segmentation.flooding(image, markers, mask, connectivity)
    labels = segmentation.watershed(image, markers, mask, connectivity=connectivity)
    return _flood(labels, arrival, markers, ranked(image)[0])


@iteration("split_touching")
def _split_touching(image: Array, neck: float) -> IndexedStates:
    return _flood(segmentation.split_touching(image, neck), *segmentation.basins(image, neck))


def _edge_pixels(image: Array) -> Generator[State, None, Array]:
    yield State(image, START)
    edge = boundary(image, "cross:3")
    caption = Message("Edge pixels: {count}.", count=np.count_nonzero(edge))
    yield State(edge, caption, is_new_picture=True, backdrop=Backdrop(image, Message("Objects")))
    return edge


@iteration("medial_axis")
def _medial_axis(image: Array, rule: Literal["maxima", "ties"]) -> States:
    edge = yield from _edge_pixels(image)
    if edge.any():
        lengths = np.sqrt(nearest(edge)[1], dtype=np.float64) * image
        caption = Message("Each pixel gets its distance to the nearest edge pixel.")
        yield State(lengths, caption, is_new_picture=True, scale=scale_of(lengths, is_map=True))
    captions = {
        "maxima": Message("A pixel is on the axis if no neighbour is farther from the edge."),
        "ties": Message("A pixel is on the axis if it has more than one nearest edge pixel."),
    }
    backdrop = Backdrop(image, Message("Objects"))
    yield State(skeletons.medial_axis(image, rule), captions[rule], is_new_picture=True, backdrop=backdrop)


@iteration("voronoi_skeleton")
def _voronoi_skeleton(image: Array, potential: float) -> States:
    edge = yield from _edge_pixels(image)
    if edge.any():
        cells = np.cumsum(edge, dtype=np.int32).take(nearest(edge)[0]) * image
        caption = Message("Each pixel belongs to the Voronoi cell of its nearest edge pixel.")
        yield State(cells, caption, is_new_picture=True)
    for least in (*(2**power for power in range(1, 16) if 2**power < potential), potential):
        caption = Message(
            "A border between two cells is kept if its potential is above {least}.", least=number(least)
        )
        yield State(
            skeletons.voronoi_skeleton(image, least), caption, backdrop=Backdrop(image, Message("Objects"))
        )
