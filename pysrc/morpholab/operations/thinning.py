"""Thinning objects to lines. A rule says whether a pass deletes the centre of a 3 × 3 window."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, count
from typing import Annotated, Literal

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array, check_same_size
from morpholab.core.messages import note
from morpholab.core.notation import ElementLike, element
from morpholab.core.parameters import Binary, Choice, Flag, Number, Picture, TemplatesType
from morpholab.core.registry import operation
from morpholab.kernels.components import containing, euler
from morpholab.kernels.neighbourhood import Rule, Window, table_of, table_of_template, where, windows
from morpholab.kernels.peeling import MarkingPass, Pass, Peeling, RasterPass, TwoSidedPass, WidePass, peeled
from morpholab.operations.morphology import hit_or_miss
from morpholab.operations.vocabulary import Cycles, last

Templates = Annotated[
    Sequence[ElementLike],
    TemplatesType(
        "Templates, in order",
        doc="The hit-or-miss templates of one cycle, in order. In a template such as '000/x1x/111', 1 is "
        "object, 0 is background and x is either.",
    ),
]

# Gonzalez and Woods's sequence: each is the one before, turned 45° clockwise.
THINNING_TEMPLATES = (
    *("000/x1x/111", "x00/110/11x", "1x0/110/1x0", "11x/110/x00"),
    *("111/x1x/000", "x11/011/00x", "0x1/011/0x1", "00x/011/x11"),
)
THICKENING_TEMPLATES = tuple(text.translate(str.maketrans("01", "10")) for text in THINNING_TEMPLATES)


@operation("Thinning by templates", family="thinning", aliases=("thin", "skeletonise", "skeletonize"))
def thinning(image: Binary, templates: Templates = THINNING_TEMPLATES, *, cycles: Cycles = None) -> Array:
    """Delete what each template matches, in turn, until nothing changes.

    One pass is A − (A ⊛ t). The default templates keep every object and hole.

    >>> print(ml.grid_text(ml.thinning(ml.grid("111/111/111"))))
    101
    111
    100

    :returns: The thinned binary picture.
    :see: hit_or_miss, thickening, guo_hall
    """
    return thinned(image, [element(template) for template in templates], cycles)


@operation("Thickening", family="thinning", aliases=("thicken",))
def thickening(image: Binary, templates: Templates = THICKENING_TEMPLATES, *, cycles: Cycles = 1) -> Array:
    """Add what each template matches, in turn; the default templates never join two objects.

    One pass is A ∪ (A ⊛ t): a thinning of the background. At the end, objects that contain no pixel of A are
    removed.

    >>> print(ml.grid_text(ml.thickening(ml.grid("00000/01110/01110/01110/00000"))))
    01110
    11111
    11111
    11111
    01110

    :returns: The thickened binary picture.
    :see: hit_or_miss, thinning
    """
    return containing(~thinned(~image, complemented_templates(templates), cycles, outside=True), image, 8)


def complemented_templates(templates: Sequence[ElementLike]) -> list[Element]:
    """With object and background swapped."""
    return [Element(1 - made.cells, made.origin) for made in map(element, templates)]


def thinned(image: Array, templates: list[Element], cycles: int | None, *, outside: bool = False) -> Array:
    if all(max(template.reach) <= 1 for template in templates):
        rules = [Pass(table_of_template(one)) for one in templates]
        return Peeling(image, rules, outside=True).result(cycles) if outside else peeled(image, rules, cycles)
    passes = template_passes(image, templates, cycles, outside=outside)
    return last(chain([image.copy()], (after for _, _, after in passes)))


def template_passes(
    image: Array, templates: Sequence[Element], cycles: int | None, *, outside: bool = False
) -> Iterator[tuple[int, int, Array]]:
    """Each pass's cycle, number and picture, until a whole cycle deletes nothing."""
    for cycle in count(1) if cycles is None else range(1, cycles + 1):
        before = np.count_nonzero(image)
        for number, template in enumerate(templates, start=1):
            image = image & ~hit_or_miss(image, template, border="object" if outside else "background")
            yield cycle, number, image
        if np.count_nonzero(image) == before:
            return


def _passes(*rules: Rule) -> list[Pass]:
    return [Pass(table_of(rule)) for rule in rules]


@cache
def passes_of(method: str) -> list[Pass]:
    """One cycle of the thinning with that id."""
    if method == "stentiford":
        return _stentiford_passes()
    if method == "sequential_thinning":
        return [RasterPass(table_of(_is_simple_and_no_end), side) for side in (2, 6, 0, 4)]
    if method == "naccache_shinghal":
        return [TwoSidedPass(_is_not_safe, sides) for sides in SAFE_POINT_SIDES]
    if method == "zhang_wang":
        return [WidePass(_zhang_wang)]
    if method == "hilditch":
        return [MarkingPass(_hilditch)]
    if method == "rosenfeld":
        deletable = table_of(_is_simple_and_no_end)
        return [Pass(deletable & [not p[side] for p in windows()]) for side in ROSENFELD_SIDES]
    rules = {
        "zhang_suen": (_zhang_suen_first, _zhang_suen_second),
        "lu_wang": (_lu_wang_first, _lu_wang_second),
        "guo_hall": (_guo_hall_first, _guo_hall_second),
    }
    return _passes(*rules[method])


def _zhang_suen_first(p: Window) -> bool:
    return 2 <= p.neighbours <= 6 and p.crossings == 1 and p.n * p.e * p.s == 0 and p.e * p.s * p.w == 0


def _zhang_suen_second(p: Window) -> bool:
    return 2 <= p.neighbours <= 6 and p.crossings == 1 and p.n * p.e * p.w == 0 and p.n * p.s * p.w == 0


@operation("Zhang–Suen thinning", family="thinning", aliases=("skeletonise", "skeletonize"))
def zhang_suen(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin with two parallel passes per cycle, as published. An isolated 2 × 2 block disappears.

    A pixel with 2 to 6 neighbours and crossing number 1 is deleted if N·E·S = E·S·W = 0 (pass 1), or if N·E·W
    = N·S·W = 0 (pass 2).

    Reference: T. Y. Zhang and C. Y. Suen, 1984.

    >>> print(ml.grid_text(ml.zhang_suen(ml.grid("11111/11111/11111"))))
    00000
    01100
    00000

    :returns: The thinned binary picture.
    :see: lu_wang, guo_hall
    """
    return _note_erased_objects(image, peeled(image, passes_of("zhang_suen"), cycles))


def _lu_wang_first(p: Window) -> bool:
    return p.neighbours >= 3 and _zhang_suen_first(p)


def _lu_wang_second(p: Window) -> bool:
    return p.neighbours >= 3 and _zhang_suen_second(p)


@operation("Lü–Wang thinning", family="thinning")
def lu_wang(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin as Zhang–Suen does, but keep pixels with two neighbours, so that diagonal strokes survive.

    Reference: H. E. Lü and P. S. P. Wang, 1986.

    >>> print(ml.grid_text(ml.lu_wang(ml.grid("110/011"))))
    110
    011

    :returns: The thinned binary picture.
    :see: zhang_suen, guo_hall
    """
    return _note_erased_objects(image, peeled(image, passes_of("lu_wang"), cycles))


def _note_erased_objects(image: Array, thin: Array) -> Array:
    """These rules split nothing and keep every hole, so the Euler number falls by the objects erased."""
    if erased := euler(image, 8) - euler(thin, 8):
        note(
            "Objects erased completely: {count}. This method, as published, deletes a 2 × 2 block; "
            "Guo–Hall and sequential thinning keep every object.",
            count=erased,
        )
    return thin


def _guo_hall_allows(p: Window) -> bool:
    pairs = (sum(p.at(k) | p.at(k + 1) for k in range(start, 8, 2)) for start in (0, 1))
    return p.connectivity == 1 and 2 <= min(pairs) <= 3


def _guo_hall_first(p: Window) -> bool:
    return _guo_hall_allows(p) and not (p.e and (p.ne or p.n or not p.se))


def _guo_hall_second(p: Window) -> bool:
    return _guo_hall_allows(p) and not (p.w and (p.sw or p.s or not p.nw))


@operation("Guo–Hall thinning", family="thinning", aliases=("bwmorph thin", "skeletonise", "skeletonize"))
def guo_hall(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin with two parallel passes per cycle, keeping every object and hole.

    The first algorithm of Z. Guo and R. W. Hall, 1989.

    >>> print(ml.grid_text(ml.guo_hall(ml.grid("11/11"))))
    00
    10

    :returns: The thinned binary picture.
    :see: zhang_suen, lu_wang
    """
    return peeled(image, passes_of("guo_hall"), cycles)


def _is_simple_and_no_end(p: Window) -> bool:
    return p.connectivity == 1 and p.neighbours >= 2


@operation("Sequential thinning", family="thinning", aliases=("topology-preserving", "raster order"))
def sequential_thinning(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin one pixel at a time in raster order, keeping every object, hole and line end.

    For north, south, east and west in turn, the pixels with background on that side are listed. They are then
    visited in order. A pixel is deleted if, at that moment, it has two neighbours or more and connectivity
    number 1.

    >>> print(ml.grid_text(ml.sequential_thinning(ml.grid("11/11"))))
    00
    11

    :returns: The thinned binary picture.
    :see: guo_hall
    """
    return peeled(image, passes_of("sequential_thinning"), cycles)


SAFE_POINT_SIDES = ((4, 0), (2, 6))
"""West and east, then north and south."""


def _is_not_safe(p: Window, side: int) -> bool:
    m = [p.at(side + k) for k in range(8)]
    return m[4] * (m[2] + m[3] + m[5] + m[6]) * (m[2] + 1 - m[1]) * (m[6] + 1 - m[7]) > 0


@operation("Naccache–Shinghal thinning", family="thinning", aliases=("spta", "safe-point thinning"))
def naccache_shinghal(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin by the safe-point algorithm (SPTA), keeping every object and hole.

    A cycle is two scans in raster order: one for the west and east sides, and one for north and south. A
    pixel is tested for a side that was background at the start of the cycle. For the west side, it is deleted
    at once if E·(N + NE + SE + S)·(N + 1 − NW)·(S + 1 − SW) > 0. Otherwise it is "safe" in this scan.

    The rule is second-hand: it was checked against open implementations and a summary, not against the paper.
    Taking the sides from the start of the cycle is our choice.

    Reference: N. J. Naccache and R. Shinghal, 1984.

    >>> print(ml.grid_text(ml.naccache_shinghal(ml.grid("11/11"))))
    01
    01

    :returns: The thinned binary picture.
    :see: hilditch, sequential_thinning
    """
    return peeled(image, passes_of("naccache_shinghal"), cycles)


def _zhang_wang(p: Window, nn: int, ee: int) -> bool:
    return 2 <= p.neighbours <= 6 and p.crossings == 1 and p.n * p.e * p.w <= nn and p.n * p.e * p.s <= ee


@operation("Zhang–Wang thinning", family="thinning")
def zhang_wang(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin with one parallel pass in each cycle. An isolated 2 × 2 block disappears.

    Let NN be the pixel two rows up, and EE the pixel two columns to the right. A pixel with 2 to 6 neighbours
    and crossing number 1 is deleted if (N·E·W = 0 or NN = 1) and (N·E·S = 0 or EE = 1).

    The rule is second-hand: it was checked against the Pink library, not against the paper. It is not the
    contour-based Wang–Zhang method of 1989, whose rule we could not check.

    Reference: Y. Y. Zhang and P. S. P. Wang, 1988.

    >>> print(ml.grid_text(ml.zhang_wang(ml.grid("11111/11111/11111"))))
    00000
    01110
    00000

    :returns: The thinned binary picture.
    :see: zhang_suen, lu_wang
    """
    return _note_erased_objects(image, peeled(image, passes_of("zhang_wang"), cycles))


def _hilditch(p: Window, unmarked: Window) -> bool:
    return (
        _is_simple_and_no_end(p)
        and unmarked.neighbours >= 1
        and p._replace(n=unmarked.n).connectivity == 1
        and p._replace(w=unmarked.w).connectivity == 1
    )


@operation("Hilditch thinning", family="thinning")
def hilditch(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin by marking pixels in raster order, keeping every object and hole.

    Marked pixels are deleted at the end of each scan. A pixel is marked if it has two or more neighbours, one
    of them is not marked, and its connectivity number is 1. That number must stay 1 without a marked north
    neighbour, and also without a marked west neighbour.

    The rule is second-hand: it was compared with two open implementations, which differ from it in details,
    and not with the paper. The parallel rule that many web pages call Hilditch's is by Rutovitz.

    Reference: C. J. Hilditch, 1969.

    >>> print(ml.grid_text(ml.hilditch(ml.grid("11/11"))))
    00
    01

    :returns: The thinned binary picture.
    :see: naccache_shinghal, sequential_thinning
    """
    return peeled(image, passes_of("hilditch"), cycles)


ROSENFELD_SIDES = (2, 6, 4, 0)
"""North, south, west and east."""


@operation("Rosenfeld thinning", family="thinning")
def rosenfeld(image: Binary, *, cycles: Cycles = None) -> Array:
    """Thin in parallel from the north, south, west and east in turn, keeping every object and hole.

    Each pass deletes the pixels that have background on its side, two or more neighbours, and connectivity
    number 1.

    The rule is second-hand: it was checked against J. M. Cychosz's table in Graphics Gems IV, not against the
    paper. The order of the sides is his.

    Reference: A. Rosenfeld, 1975.

    >>> print(ml.grid_text(ml.rosenfeld(ml.grid("11/11"))))
    00
    11

    :returns: The thinned binary picture.
    :see: stentiford, guo_hall
    """
    return peeled(image, passes_of("rosenfeld"), cycles)


STENTIFORD_TEMPLATES = ("x0x/x1x/x1x", "xxx/011/xxx", "x1x/x1x/x0x", "xxx/110/xxx")


def _stentiford_passes() -> list[Pass]:
    deletable = table_of(_is_simple_and_no_end)
    return [Pass(table_of_template(element(text)) & deletable) for text in STENTIFORD_TEMPLATES]


@operation("Stentiford thinning", family="thinning")
def stentiford(
    image: Binary,
    *,
    presmooth: Annotated[bool, Flag("Smooth first")] = False,
    emphasis: Annotated[bool, Flag("Emphasise acute angles first")] = False,
    cycles: Cycles = None,
) -> Array:
    """Thin from the top, left, bottom and right in turn, keeping line ends and connections.

    Each of four templates deletes its matches that have two neighbours or more and connectivity number 1.

    Reference: F. W. M. Stentiford and R. G. Mortimer, 1983.

    >>> print(ml.grid_text(ml.stentiford(ml.grid("1111/1111"))))
    0000
    1111

    :param presmooth: If True, apply `stentiford_presmooth` before thinning.
    :param emphasis: If True, apply `acute_angle_emphasis` before thinning.
    :returns: The thinned binary picture.
    :see: stentiford_presmooth, acute_angle_emphasis
    """
    if presmooth:
        image = stentiford_presmooth(image)
    if emphasis:
        image = acute_angle_emphasis(image)
    return peeled(image, _stentiford_passes(), cycles)


def _is_bump(p: Window) -> bool:
    return p.neighbours <= 2 and p.connectivity < 2


@operation("Stentiford pre-smoothing", family="thinning")
def stentiford_presmooth(image: Binary) -> Array:
    """Delete the bumps that thinning would turn into spurs; line ends are trimmed too.

    One pass deletes the pixels with at most two neighbours and connectivity number below 2.

    >>> print(ml.grid_text(ml.stentiford_presmooth(ml.grid("001/110/110"))))
    000
    110
    110

    :returns: The binary picture without its bumps.
    :see: stentiford, acute_angle_emphasis
    """
    return np.asarray(image & ~where(image, _is_bump))


_NOTCHES = ("11011/11011", "10011/11011", "11001/11011", "10011/10011", "11001/11001")


@operation("Acute-angle emphasis", family="thinning", aliases=("necking",))
def acute_angle_emphasis(image: Binary) -> Array:
    """Deepen narrow notches, so that thinning does not stretch the junction behind them.

    A pass of order k deletes the centre where one of the first k notch templates matches, pointing down or
    up. The passes have the orders 5, 3 and 1. They stop when a pass deletes nothing.

    >>> print(ml.grid_text(ml.acute_angle_emphasis(ml.grid("11011/11011/11111/11111/11111"))[2:3]))
    11011

    :returns: The binary picture with deeper notches.
    :see: stentiford, stentiford_presmooth
    """
    return last(after for _, after in emphasis_passes(image))


def notch_templates(order: int) -> Iterator[str]:
    for notch in _NOTCHES[:order]:
        rows = f"{notch}/11111/11111/x111x".split("/")
        yield from ("/".join(rows), "/".join(reversed(rows)))


def emphasis_passes(image: Array) -> Iterator[tuple[int, Array]]:
    """Each pass's order and picture."""
    for order in (5, 3, 1):
        found = np.zeros_like(image)
        for template in notch_templates(order):
            found |= hit_or_miss(image, template)
        image = image & ~found
        yield order, image
        if not found.any():
            return


@operation("Limited thinning", family="thinning", aliases=("layers", "peel"))
def limited_thinning(
    image: Binary,
    mask: Annotated[Array | None, Picture("Only inside", ("binary",))] = None,
    *,
    layers: Annotated[int, Number("Layers", 0, 10**6, whole=True, slider=(0, 30))] = 1,
    method: Annotated[
        Literal["stentiford", "zhang-suen"],
        Choice("Method", {"stentiford": "Stentiford", "zhang-suen": "Zhang–Suen"}),
    ] = "stentiford",
) -> Array:
    """Remove a given number of pixel layers from every side, without breaking any stroke.

    With a mask, only pixels inside the mask are deleted. Different regions can then be thinned by different
    amounts.

    >>> print(ml.grid_text(ml.limited_thinning(ml.grid("11111/11111/11111/11111"))[1:3]))
    01110
    01110

    :param mask: True at the pixels that may be deleted. If None, any pixel may be deleted.
    :param layers: The number of thinning cycles. Each removes one layer of pixels.
    :param method: The thinning algorithm to use.
    :returns: The partly thinned binary picture.
    :see: stentiford, zhang_suen
    """
    if mask is not None:
        check_same_size(image, mask)
    passes = passes_of(method.replace("-", "_"))
    return _note_erased_objects(image, Peeling(image, passes, within=mask).result(layers))
