"""The states of Hough transforms: first the votes are cast, then the peaks are taken."""

from dataclasses import replace
from typing import Any

import numpy as np

from morpholab.core.accumulator import Accumulator, Detections
from morpholab.core.curves import Curves
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.kernels.voting import cast_votes
from morpholab.operations import hough
from morpholab.teaching.formatting import number
from morpholab.teaching.iterations.state import Backdrop, IndexedStates, State, States, iteration

_EMPTY = Message("The accumulator is empty.")


def _peak_state(found: Detections, voters: Array, counted: Accumulator, taken: int) -> State:
    """The state after `taken` peaks have been taken."""
    if taken:
        values = ", ".join(
            f"{name} = {number(float(value))}" for name, value in found[taken - 1].measures.items()
        )
        caption = Message("Peak {number}: {values}.", number=taken, values=values.replace("phi", "φ"))
    else:
        caption = Message(
            "All pixels have voted. The highest cell has the value {highest}, and the cut-off is {cutoff}.",
            highest=number(counted.votes.max()),
            cutoff=number(counted.cutoff),
        )
    accumulator = replace(counted, peaks=found.accumulator.peaks[:taken])
    return State(voters, caption, Curves(found[:taken]), focus=found[:taken][-1:], accumulator=accumulator)


def _voter_by_voter(found: Detections, voters: Array, weights: Array, rule: Message) -> IndexedStates:
    final, pixels = found.accumulator, np.argwhere(voters)
    least, size = round(final.columns.first / final.columns.step), final.votes.shape[1]
    backdrop = Backdrop(voters, Message("Has not voted yet"))
    latest, votes = 0, np.zeros_like(final.votes)

    def after(count: int) -> Accumulator:
        """The accumulator after `count` pixels have voted. It is updated from the previous call's."""
        nonlocal latest, votes
        if count != latest:
            y, x = pixels[min(count, latest) : max(count, latest)].T.astype(np.float64)
            between = cast_votes(x, y, weights, least, size)
            latest, votes = count, votes + between if count > latest else votes - between
        return replace(final, votes=votes, peaks=[])

    def at(index: int) -> State:
        if index > len(pixels):
            return _peak_state(found, voters, after(len(pixels)), index - len(pixels) - 1)
        voted = np.zeros_like(voters)
        voted[tuple(pixels[:index].T)] = True
        state = State(voted, _EMPTY, Curves(), rule=rule, backdrop=backdrop, accumulator=after(index))
        if not index:
            return state
        row, column = pixels[index - 1].tolist()
        caption = Message(
            "Pixel {number} of {total} votes: row {row}, column {column}. The highest cell has the value "
            "{highest}.",
            number=index,
            total=len(pixels),
            row=row,
            column=column,
            highest=votes.max(),
        )
        return replace(state, caption=caption, points=pixels[[index - 1]], trail=final.cells_of(row, column))

    return IndexedStates(len(pixels) + 2 + len(found), at)


@iteration("hough_lines")
def _lines(image: Array, **params: Any) -> IndexedStates:
    return _voter_by_voter(
        hough.hough_lines(image, **params),
        hough.voters_of(image, params["voters"]),
        hough.normals(hough.half_turn(params["angle_step"])) / params["distance_step"],
        Message(
            "For each angle φ, the pixel votes for r = x·cos φ + y·sin φ. Here x is its column and y is its "
            "row."
        ),
    )


@iteration("hough_slope_intercept")
def _slope_intercept(image: Array, **params: Any) -> IndexedStates:
    return _voter_by_voter(
        hough.hough_slope_intercept(image, **params),
        hough.voters_of(image, params["voters"]),
        hough.slope_weights(params["steepest"], params["slope_step"]),
        Message("For each slope a, the pixel votes for b = y − ax. Here x is its column and y is its row."),
    )


@iteration("hough_circles")
def _circles(image: Array, **params: Any) -> States:
    found, voters = hough.hough_circles(image, **params), hough.voters_of(image, params["voters"])
    counted = replace(found.accumulator, votes=np.zeros_like(found.accumulator.votes), peaks=[])
    rule = Message(
        "The score of a centre is the fraction of its circle that voted. Each centre keeps its best score "
        "over the radii so far."
    )
    yield State(voters, _EMPTY, Curves(), rule=rule, accumulator=counted)
    radii = range(params["smallest"], params["largest"] + 1)
    for radius, shares in zip(radii, hough.circle_shares(image, params["voters"], radii), strict=True):
        counted = replace(counted, votes=np.maximum(counted.votes, shares))
        caption = Message(
            "Every pixel votes for the centres {radius} px away. The best centre gets votes from {percent}% "
            "of its circle.",
            radius=radius,
            percent=round(100 * float(shares.max())),
        )
        yield State(voters, caption, Curves(), rule=rule, accumulator=counted)
    for taken in range(len(found) + 1):
        yield _peak_state(found, voters, counted, taken)
