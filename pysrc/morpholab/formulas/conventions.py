"""The points on which courses differ. Each rule holds its text for the user and the defaults that it sets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from morpholab.core.messages import Message

Defaults = Mapping[str, Mapping[str, Any]]
"""Parameter values, by operation id."""


@dataclass(frozen=True, eq=False)
class Rule:
    topic: Message
    text: Message
    defaults: Defaults = field(default_factory=dict)
    is_checked: bool = True
    """Whether it was compared with the book or the library itself."""

    @property
    def unchecked(self) -> "Rule":
        return replace(self, is_checked=False)


def _each(operations: Iterable[str], **params: object) -> dict[str, Mapping[str, Any]]:
    return dict.fromkeys(operations, params)


MORPHOLOGY = (
    *("erosion", "dilation", "opening", "closing", "boundary", "hit_or_miss", "white_tophat", "black_tophat"),
    *("morphological_gradient", "morphological_smoothing", "morphological_laplacian"),
)
GRADIENTS = ("sobel", "prewitt", "roberts", "forward_difference")
_ANCHORED = ("convolution", "sobel", "prewitt", "kirsch", "laplacian")
_MASKS = (*_ANCHORED, *GRADIENTS, "sharpen", "laplacian_of_gaussian", "difference_of_gaussians")
_MEANS = ("mean", "gaussian", "low_pass", "k_nearest_mean", "outlier")
_MEDIANS = ("median", "weighted_median", "centre_weighted_median", "pseudo_median", "rank_filter")
_ROUNDED = (*_MEANS, "pseudo_median", "homomorphic")
EQUALISATIONS = ("equalise", "equalisation_table")
_OBJECTS = ("label", "count_objects", "region_table", "euler_number", "clear_border", "reconstruction")

_ORIGIN = Message("Origin, if it is not marked")
ORIGIN_AFTER = Rule(_ORIGIN, Message("The centre. On an even side, the cell after the middle."))
ORIGIN_BEFORE = Rule(_ORIGIN, Message("The centre. On an even side, the cell before the middle."))

_DILATION = Message("Dilation")
REFLECTED = Rule(
    _DILATION, Message("The structuring element is reflected."), _each(["dilation"], reflect=True)
)
NEVER_REFLECTED = Rule(
    _DILATION,
    Message("The structuring element is not reflected, even in an opening or a closing."),
    _each(["dilation"], reflect=False),
)
NOT_REFLECTED = Rule(
    _DILATION,
    Message(
        "The structuring element is not reflected. An opening or a closing reflects it in the second step."
    ),
    _each(["dilation"], reflect=False),
)

_OUTSIDE = Message("Outside the picture, in morphology")
BACKGROUND = Rule(_OUTSIDE, Message("Background. In a grey picture, those pixels are ignored."))
IGNORED = Rule(_OUTSIDE, Message("Those pixels are ignored."), _each(MORPHOLOGY, border="ignore"))
REFLECTED_PICTURE = Rule(
    _OUTSIDE, Message("The picture is reflected: ba|abc."), _each(MORPHOLOGY, border="reflect")
)

_FRAME = Message("Outside the picture, in filters")
NEAREST = Rule(_FRAME, Message("The nearest pixel is repeated."))
ZERO = Rule(_FRAME, Message("Zeros."), _each((*_MASKS, *_MEANS, *_MEDIANS), border="zero"))
ZERO_BUT_GRADIENTS = Rule(
    _FRAME,
    Message("Zeros. Gradients repeat the nearest pixel."),
    {**ZERO.defaults, **_each(GRADIENTS, border="replicate")},
)
UNDEFINED = Rule(
    _FRAME,
    Message("Where a mask does not fit, the result is undefined (*). Medians and means keep the old pixel."),
    _each(_MASKS, border="undefined") | _each((*_MEANS, *_MEDIANS), border="copy"),
)
MIRRORED = Rule(
    _FRAME,
    Message("The picture is mirrored: cb|abc. Medians repeat the nearest pixel."),
    _each((*_MASKS, *_MEANS), border="mirror"),
)
REFLECTED_FOR_MASKS = Rule(
    _FRAME,
    Message("The picture is reflected: ba|abc. Medians and means repeat the nearest pixel."),
    _each(_MASKS, border="reflect"),
)

_CONVOLUTION = Message("Convolution")
TURNED = Rule(
    _CONVOLUTION,
    Message("The mask is turned by 180°. For correlation, write turn=False."),
    _each(["convolution"], turn=True),
)
ALL_TURNED = Rule(
    _CONVOLUTION,
    Message("Every mask is turned by 180°. Kirsch's operator compares absolute values."),
    {"convolution": {"turn": True}, "kirsch": {"turn": True, "absolute": True}},
)
NOT_TURNED = Rule(
    _CONVOLUTION, Message("The mask is not turned (correlation)."), _each(["convolution"], turn=False)
)
NOT_TURNED_WITH_COMPASS = Rule(
    _CONVOLUTION,
    Message("The mask is not turned (correlation). Kirsch's masks go clockwise from the north-west."),
    {**NOT_TURNED.defaults, "kirsch": {"order": "north-west"}},
)

_ANCHOR = Message("Anchor of a mask")
ANCHOR_BEFORE = Rule(_ANCHOR, ORIGIN_BEFORE.text)
ANCHOR_AFTER = Rule(_ANCHOR, ORIGIN_AFTER.text)
TOP_LEFT = Rule(
    _ANCHOR,
    Message("The top left cell. With turn=True, the bottom right cell."),
    _each(_ANCHORED, anchor="top-left"),
)

_SIGN = Message("Sign of a gradient")
RISING = Rule(_SIGN, Message("Positive where brightness rises to the right (Gx) or downwards (Gy)."))
RISING_X_DOWN = Rule(_SIGN, Message("Positive where brightness rises downwards (Gx) or to the right (Gy)."))
FALLING = Rule(
    _SIGN,
    Message(
        "Positive where brightness falls to the right (Gx) or downwards (Gy). "
        "The forward difference is positive where it rises, and its Gx runs downwards."
    ),
    _each(("sobel", "prewitt", "roberts"), sign="falling"),
)

_MAGNITUDE = Message("Magnitude of a gradient")
_COMBINED = (*GRADIENTS, "gradient_magnitude")
L2 = Rule(_MAGNITUDE, Message("√(Gx² + Gy²)"), _each(_COMBINED, magnitude="l2"))
L1 = Rule(_MAGNITUDE, Message("|Gx| + |Gy|"), _each(_COMBINED, magnitude="l1"))
SUM = Rule(_MAGNITUDE, Message("Gx + Gy"), _each(_COMBINED, magnitude="sum"))
SCALED_L2 = Rule(
    _MAGNITUDE, Message("√(Gx² + Gy²) / √2. Sobel's masks are divided by 4, and Prewitt's by 3."), L2.defaults
)

_ROUNDING = Message("Rounding")
HALF_UP = Rule(_ROUNDING, Message("To the nearest whole number. A half goes up."))
HALF_EVEN = Rule(
    _ROUNDING,
    Message("To the nearest whole number. A half goes to the even number."),
    _each((*_ROUNDED, *EQUALISATIONS), rounding="half-even"),
)
NOT_ROUNDED = Rule(_ROUNDING, Message("Averages are not rounded."), _each(_ROUNDED, rounded=False))

_EQUALISATION = Message("Histogram equalisation")
USUAL = Rule(_EQUALISATION, Message("round((L − 1) · (t − t₀) / (N − t₀))"))
GONZALEZ_WOODS = Rule(
    _EQUALISATION, Message("round((L − 1) · t / N)"), _each(EQUALISATIONS, formula="gonzalez-woods")
)
TEXTBOOK = Rule(
    _EQUALISATION, Message("max(0, round(L · t / N) − 1)"), _each(EQUALISATIONS, formula="textbook")
)
FRACTION = Rule(_EQUALISATION, Message("t / N, not rounded"), _each(EQUALISATIONS, formula="fraction"))
NOT_HISTEQ = Rule(
    _EQUALISATION,
    Message("round((L − 1) · t / N). MATLAB's histeq has its own rule, so its result can differ."),
    GONZALEZ_WOODS.defaults,
)

_POSITIONS = Message("Positions")
ROW_COLUMN = Rule(_POSITIONS, Message("(row, column), counted from 0."))
ROW_COLUMN_FROM_1 = Rule(_POSITIONS, Message("(row, column), counted from 1."))
X_IS_ROW = Rule(_POSITIONS, Message("(x, y), counted from 0. x is the row."))
X_IS_COLUMN = Rule(_POSITIONS, Message("(x, y), counted from 0. x is the column."))

_CONNECTIVITY = Message("Connectivity")
EIGHT = Rule(
    _CONNECTIVITY,
    Message("8 for objects, 4 for holes."),
    _each(_OBJECTS, connectivity=8) | _each(["fill_holes"], connectivity=4),
)
EIGHT_BY_COLUMNS = Rule(
    _CONNECTIVITY,
    Message("8 for objects, 4 for holes. MATLAB numbers the objects column by column, but we go row by row."),
    EIGHT.defaults,
)
