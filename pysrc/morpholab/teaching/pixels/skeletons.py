"""Explain distance-based skeletons, the inverse skeleton, and pruning."""

from dataclasses import replace

import numpy as np

from morpholab.core.messages import Message
from morpholab.core.notation import element
from morpholab.kernels.neighbourhood import RING, link_bits, look_up
from morpholab.operations.morphology import boundary
from morpholab.operations.skeletons import END_TEMPLATES, ROUNDING, arcs_between, regrowth
from morpholab.operations.thinning import thinned
from morpholab.teaching.formatting import listed, number
from morpholab.teaching.pixels.context import BACKGROUND, EXPLAINERS, PixelContext, explains
from morpholab.teaching.pixels.distances import DISTANCES, length_of
from morpholab.teaching.pixels.explanation import DECISIVE, Grid, Pixel


def _nearest_edges(context: PixelContext) -> tuple[int, list[Pixel]]:
    """The squared distance to the edge, and the edge pixels at that distance, in raster order."""
    reach = 1
    while True:
        part = context.cropped(reach + 1)  # cropping makes false edges, but they are out of reach
        offsets = np.argwhere(boundary(part.image, "cross:3")) - part.at
        squares = (offsets**2).sum(axis=1)
        if (least := int(squares.min())) <= reach**2:
            return least, [(row, column) for row, column in (offsets[squares == least] + context.at).tolist()]
        reach *= 2


def _to_the_edge(context: PixelContext) -> tuple[int, list[Pixel]]:
    square, edges = _nearest_edges(context)
    message = Message(
        "The distance to the edge is {distance}. Nearest edge pixels: {places}.",
        distance=number(square**0.5),
        places=listed(map(context.place, edges)),
    )
    context.add_stage(
        Message("Edge pixels"), message, grids=(context.window_marking(edges),), target=edges[0]
    )
    return square, edges


def _objects_in(seen: Grid) -> list[tuple[Pixel, Pixel]]:
    """The object pixels of a window, each as (position in the window, position in the picture)."""
    top, left = seen.corner or (0, 0)
    return [((r, c), (top + r, left + c)) for r, c in np.argwhere(seen.values * seen.roles).tolist()]


@explains("medial_axis")
def _medial_axis(context: PixelContext, rule: str) -> bool:
    if not context.value:
        context.add_stage(None, BACKGROUND)
        return False
    own, edges = _to_the_edge(context)
    if rule == "ties":
        context.add_stage(None, Message("A pixel is on the axis if it has more than one nearest edge pixel."))
        return context.compare_above(len(edges), 1)
    seen = context.square(1, "background")
    for cell, place in _objects_in(seen):
        square = _nearest_edges(replace(context, at=place))[0]
        seen.values[cell] = square**0.5
        if square > own:
            seen.roles[cell] = DECISIVE
    if is_on_axis := DECISIVE not in seen.roles:
        message = Message("No neighbour is farther from the edge, so the pixel is on the axis: 1.")
    else:
        message = Message("A neighbour is farther from the edge, so the pixel becomes 0.")
    context.add_stage(None, message, grids=(replace(seen, title=DISTANCES),))
    return is_on_axis


@explains("voronoi_skeleton")
def _voronoi(context: PixelContext, potential: float) -> bool:
    if not context.value:
        context.add_stage(None, BACKGROUND)
        return False
    own, (own_edge, *_) = _to_the_edge(context)
    message = Message("The pixel lies in the Voronoi cell of {place}.", place=context.place(own_edge))
    context.add_lines(message)
    seen = context.window(element("010/101/010").members, (1, 1), "background")
    around = [(cell, place, *_nearest_edges(replace(context, at=place))) for cell, place in _objects_in(seen)]
    in_other_cells = [
        (cell, place, square, edges[0]) for cell, place, square, edges in around if edges[0] != own_edge
    ]
    if not in_other_cells:
        message = Message("No 4-neighbour lies in another cell, so the pixel becomes 0.")
        context.add_stage(None, message, grids=(seen,))
        return False
    ends = np.ravel_multi_index(
        np.transpose([own_edge, *(one[-1] for one in in_other_cells)]), context.image.shape
    )
    arcs = arcs_between(context.image, ends[:1].repeat(len(in_other_cells)), ends[1:])
    message = Message("Ψ is the length of the shorter path along the contour between two edge pixels.")
    context.add_stage(None, message, grids=(seen,))
    for (cell, place, square, edge), arc in zip(in_other_cells, arcs.tolist(), strict=True):
        is_border = arc > potential + ROUNDING
        message = Message(
            "The neighbour at {place} lies in the cell of {edge}.",
            place=context.place(place),
            edge=context.place(edge),
        )
        context.add_lines(message, f"Ψ = {number(arc)} {'>' if is_border else '≤'} {number(potential)}")
        if is_border and (own, place) > (square, context.at):
            seen.roles[cell] = DECISIVE
            message = Message(
                "This pixel is farther from the edge than the neighbour, or equally far and earlier in "
                "raster order. So it marks the border: 1."
            )
            context.add_lines(message)
            return True
        if is_border:
            message = Message(
                "The neighbour is farther from the edge, or equally far and earlier in raster order. So "
                "the neighbour marks this border."
            )
            context.add_lines(message)
    context.add_lines(Message("This pixel marks no border between cells, so it becomes 0."))
    return False


@explains("inverse_skeleton")
def _rebuilt(context: PixelContext, metric: str) -> bool:
    places = np.argwhere(context.image > 0)
    if not len(places):
        context.add_stage(None, Message("The skeleton is empty, so the pixel becomes 0."))
        return False
    down, across = (places - context.at).T
    values, lengths = context.image[tuple(places.T)], length_of(down, across, metric)
    best = int(np.argmax(values.astype(np.float64) - lengths))
    value, length, (row, column) = float(values[best]), int(lengths[best]), places[best].tolist()
    context.add_stage(
        None,
        Message("A skeleton pixel covers the pixels whose distance from it is less than its value."),
        Message(
            "The skeleton pixel at {place} reaches farthest in this direction: value {value}, distance "
            "{distance}.",
            place=context.place((row, column)),
            value=number(value),
            distance=length,
        ),
        f"{length} {'<' if length < value else '≥'} {number(value)}  ⇒  {length < value:d}",
        grids=(context.square(2, "ignore"),),
        target=(row, column),
    )
    return length < value


@explains("pruning")
def _pruning(context: PixelContext, length: int) -> bool:
    templates = [element(template) for template in END_TEMPLATES]
    if EXPLAINERS["thinning"](context, templates, length) or not context.value:
        return bool(context.value)
    title = Message("Growing back")
    rule = Message("The ends grow back inside the original: X ← (X ⊕ B) ∩ A.")
    for count, grown in enumerate(regrowth(thinned(context.image, templates, length), context.image, length)):
        if grown[context.at]:
            message = Message(
                "The ends reach the pixel in iteration {number}, so it is restored: 1.", number=count
            )
            seen = context.with_image(grown, Message("Marker")).square(1, "background")
            context.add_stage(title, rule, message, grids=(seen,))
            return True
    message = Message("The ends have not reached the pixel by iteration {number}: 0.", number=length)
    context.add_stage(title, rule, message)
    return False


@explains("prune_branches")
def _branch(context: PixelContext, length: int) -> bool:
    if not context.value:
        context.add_stage(None, BACKGROUND)
        return False
    links, grids = look_up(context.image, link_bits), (context.square(2, "background"),)

    def linked(pixel: Pixel) -> list[Pixel]:
        bits = int(links[pixel])
        return [
            (pixel[0] + down, pixel[1] + across) for k, (down, across) in enumerate(RING) if bits >> k & 1
        ]

    if (count := len(linked(context.at))) > 2:
        context.add_stage(
            None,
            Message(
                "The pixel is linked to {count} neighbours, so it is a branch point and is kept.", count=count
            ),
            grids=grids,
        )
        return True
    branch, waiting, end_points, branch_points = {context.at}, [context.at], list[Pixel](), list[Pixel]()
    while waiting:
        onward = linked(pixel := waiting.pop())
        if len(onward) == 1:
            end_points.append(pixel)
        for other in onward:
            if int(links[other]).bit_count() > 2:
                branch_points.append(other)
            elif other not in branch:
                branch.add(other)
                waiting.append(other)
    if not (end_points and branch_points):
        message = Message("The pixel is not on a line from an end point to a branch point, so it is kept.")
        context.add_stage(None, message, grids=grids)
        return True
    message = Message(
        "The pixel's branch runs from the end point at {tip} to the branch point at {fork}. Pixels in the "
        "branch: {count}.",
        tip=context.place(end_points[0]),
        fork=context.place(branch_points[0]),
        count=len(branch),
    )
    context.add_stage(None, message, grids=grids, target=branch_points[0])
    return context.compare_above(len(branch), length)
