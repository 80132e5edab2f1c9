"""Skeletons from the distance to the edge, the way back from one, and pruning."""

from dataclasses import replace

import numpy as np

from morpholab.core.messages import Message
from morpholab.core.notation import element
from morpholab.kernels.neighbourhood import RING, link_bits, look_up
from morpholab.operations.morphology import boundary
from morpholab.operations.skeletons import END_TEMPLATES, ROUNDING, arcs_between, regrowth
from morpholab.operations.thinning import thinned
from morpholab.teaching.numerals import listed, number
from morpholab.teaching.pixels.distances import DISTANCES, length_of
from morpholab.teaching.pixels.explanation import DECISIVE, Grid, Pixel
from morpholab.teaching.pixels.site import BACKGROUND, EXPLAINERS, Site, explains


def _nearest_edges(site: Site) -> tuple[int, list[Pixel]]:
    """An object pixel's distance² from the edge, and the edge pixels at that distance, in raster order."""
    reach = 1
    while True:
        part = site.near(reach + 1)  # the cut makes false edges, but beyond the reach
        offsets = np.argwhere(boundary(part.image, "cross:3")) - part.at
        squares = (offsets**2).sum(axis=1)
        if (least := int(squares.min())) <= reach**2:
            return least, [(row, column) for row, column in (offsets[squares == least] + site.at).tolist()]
        reach *= 2


def _to_the_edge(site: Site) -> tuple[int, list[Pixel]]:
    square, edges = _nearest_edges(site)
    words = Message(
        "The distance to the edge is {distance}. Nearest edge pixels: {places}.",
        distance=number(square**0.5),
        places=listed(map(site.place, edges)),
    )
    site.write(Message("Edge pixels"), words, grids=(site.marking(edges),), target=edges[0])
    return square, edges


def _objects_in(seen: Grid) -> list[tuple[Pixel, Pixel]]:
    """The object pixels of a window, each as a cell of it and as a place in the picture."""
    top, left = seen.corner or (0, 0)
    return [((r, c), (top + r, left + c)) for r, c in np.argwhere(seen.values * seen.roles).tolist()]


@explains("medial_axis")
def _medial_axis(site: Site, rule: str) -> bool:
    if not site.own:
        site.write(None, BACKGROUND)
        return False
    own, edges = _to_the_edge(site)
    if rule == "ties":
        site.write(None, Message("The axis is where several edge pixels are nearest."))
        return site.exceeds(len(edges), 1)
    seen = site.square(1, "background")
    for cell, place in _objects_in(seen):
        square = _nearest_edges(replace(site, at=place))[0]
        seen.values[cell] = square**0.5
        if square > own:
            seen.roles[cell] = DECISIVE
    if is_on_axis := DECISIVE not in seen.roles:
        words = Message("No neighbour is further from the edge, so the pixel is on the axis: 1.")
    else:
        words = Message("A neighbour is further from the edge, so the pixel becomes 0.")
    site.write(None, words, grids=(replace(seen, title=DISTANCES),))
    return is_on_axis


@explains("voronoi_skeleton")
def _voronoi(site: Site, potential: float) -> bool:
    if not site.own:
        site.write(None, BACKGROUND)
        return False
    own, (home, *_) = _to_the_edge(site)
    site.add(Message("The pixel lies in the cell of {place}.", place=site.place(home)))
    seen = site.window(element("010/101/010").members, (1, 1), "background")
    around = [(cell, place, *_nearest_edges(replace(site, at=place))) for cell, place in _objects_in(seen)]
    strangers = [(cell, place, square, edges[0]) for cell, place, square, edges in around if edges[0] != home]
    if not strangers:
        site.write(
            None, Message("No side neighbour lies in another cell, so the pixel becomes 0."), grids=(seen,)
        )
        return False
    ends = np.ravel_multi_index(np.transpose([home, *(one[-1] for one in strangers)]), site.image.shape)
    arcs = arcs_between(site.image, ends[:1].repeat(len(strangers)), ends[1:])
    site.write(
        None, Message("Ψ is the shorter way along the contour between two edge pixels."), grids=(seen,)
    )
    for (cell, place, square, edge), arc in zip(strangers, arcs.tolist(), strict=True):
        is_border = arc > potential + ROUNDING
        site.add(
            Message(
                "The neighbour at {place} lies in the cell of {edge}.",
                place=site.place(place),
                edge=site.place(edge),
            ),
            f"Ψ = {number(arc)} {'>' if is_border else '≤'} {number(potential)}",
        )
        if is_border and (own, place) > (square, site.at):
            seen.roles[cell] = DECISIVE
            site.add(Message("Of the two, this pixel is further from the edge, or as far and earlier: 1."))
            return True
        if is_border:
            site.add(
                Message(
                    "The neighbour marks this border: it is further from the edge, or as far and earlier."
                )
            )
    site.add(Message("No border is left for this pixel to mark, so it becomes 0."))
    return False


@explains("inverse_skeleton")
def _rebuilt(site: Site, metric: str) -> bool:
    places = np.argwhere(site.image > 0)
    if not len(places):
        site.write(None, Message("The skeleton is empty, so the pixel becomes 0."))
        return False
    down, across = (places - site.at).T
    values, lengths = site.image[tuple(places.T)], length_of(down, across, metric)
    best = int(np.argmax(values.astype(np.float64) - lengths))
    value, length, (row, column) = float(values[best]), int(lengths[best]), places[best].tolist()
    site.write(
        None,
        Message("A skeleton pixel covers the pixels whose distance from it is less than its value."),
        Message(
            "The one at {place} reaches furthest this way: value {value}, distance {distance}.",
            place=site.place((row, column)),
            value=number(value),
            distance=length,
        ),
        f"{length} {'<' if length < value else '≥'} {number(value)}  ⇒  {length < value:d}",
        grids=(site.square(2, "ignore"),),
        target=(row, column),
    )
    return length < value


@explains("pruning")
def _pruning(site: Site, length: int) -> bool:
    templates = [element(template) for template in END_TEMPLATES]
    if EXPLAINERS["thinning"](site, templates, length) or not site.own:
        return bool(site.own)
    title = Message("Growing back")
    rule = Message("The ends grow back inside the original: X ← (X ⊕ B) ∩ A.")
    for count, grown in enumerate(regrowth(thinned(site.image, templates, length), site.image, length)):
        if grown[site.at]:
            words = Message("They reach the pixel in round {number}, so it comes back: 1.", number=count)
            seen = site.on(grown, Message("Marker")).square(1, "background")
            site.write(title, rule, words, grids=(seen,))
            return True
    site.write(title, rule, Message("They have not reached the pixel by round {number}: 0.", number=length))
    return False


@explains("prune_branches")
def _branch(site: Site, length: int) -> bool:
    if not site.own:
        site.write(None, BACKGROUND)
        return False
    links, grids = look_up(site.image, link_bits), (site.square(2, "background"),)

    def linked(pixel: Pixel) -> list[Pixel]:
        bits = int(links[pixel])
        return [
            (pixel[0] + down, pixel[1] + across) for k, (down, across) in enumerate(RING) if bits >> k & 1
        ]

    if (count := len(linked(site.at))) > 2:
        site.write(
            None,
            Message("With {count} links the pixel is a branch point, and stays.", count=count),
            grids=grids,
        )
        return True
    branch, waiting, tips, forks = {site.at}, [site.at], list[Pixel](), list[Pixel]()
    while waiting:
        onward = linked(pixel := waiting.pop())
        if len(onward) == 1:
            tips.append(pixel)
        for other in onward:
            if int(links[other]).bit_count() > 2:
                forks.append(other)
            elif other not in branch:
                branch.add(other)
                waiting.append(other)
    if not (tips and forks):
        words = Message("Its line does not join an end point to a branch point, so the pixel stays.")
        site.write(None, words, grids=grids)
        return True
    words = Message(
        "Its branch runs from the end point at {tip} up to the branch point at {fork}. Its pixels: {count}.",
        tip=site.place(tips[0]),
        fork=site.place(forks[0]),
        count=len(branch),
    )
    site.write(None, words, grids=grids, target=forks[0])
    return site.exceeds(len(branch), length)
