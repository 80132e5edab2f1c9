"""The types of an operation's parameters.

Each is used in an `Annotated` hint. It checks a value at the operation's entry, and describes itself for the
catalogue, from which the page builds its form.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from numbers import Real
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from morpholab.core.arrays import as_numbers, as_picture
from morpholab.core.curves import CurvesLike, as_curves
from morpholab.core.element import Element
from morpholab.core.images import Array, Kind, KindError, is_zero_one, kind_of
from morpholab.core.labels import MaybeLabelsError, is_plainly_labels, may_be_labels
from morpholab.core.limits import check_element_size
from morpholab.core.matrices import check_row_lengths, parse_matrix
from morpholab.core.messages import MorpholabError, note, quoted, suggestion
from morpholab.core.notation import ElementLike, element


@dataclass(frozen=True)
class ParameterType(ABC):
    control: ClassVar[str]
    """The page's control for this type."""
    type_name: ClassVar[str] = "str"

    label: str
    _: KW_ONLY
    help: str = ""
    """A short hint under the control in the form. It is translated."""
    doc: str = ""
    """What `help()` says about a parameter of a shared type. The page does not get it."""
    advanced: bool = False
    """Whether the form keeps it under "More options"."""
    when: tuple[str, str] | None = None
    """Another parameter's name and the one value of it under which this parameter applies."""

    @abstractmethod
    def check(self, value: Any) -> Any:
        """The value as the operation receives it; a `MorpholabError` if it is invalid."""

    def describe(self) -> dict[str, Any]:
        names = (field.name for field in fields(self) if field.name != "doc")
        return {"type": self.control} | {name: getattr(self, name) for name in names}

    def accepts(self) -> str:
        """The type and the allowed values, as numpydoc writes them."""
        return self.type_name


@dataclass(frozen=True)
class Picture(ParameterType):
    """An input picture. Labels count as grey numbers.

    `start` is what a new step of several inputs reads here: the latest picture, the one before that, or the
    original.
    """

    control = "picture"
    kinds: tuple[Kind, ...] = ("binary", "grey", "colour")
    start: Literal["latest", "earlier", "original"] | None = None
    _: KW_ONLY
    doc: str = "The input picture."

    def accepts(self) -> str:
        kinds = " or ".join(self.kinds).replace(" or ", ", ", max(len(self.kinds) - 2, 0))
        return f"ndarray ({kinds})"

    def check(self, value: object) -> Array:
        image = as_picture(value)
        kind = kind_of(image)
        if kind in self.kinds or (kind == "labels" and "grey" in self.kinds):
            return image
        if "binary" not in self.kinds and "grey" not in self.kinds:
            raise MorpholabError("This needs a colour picture. Open one, or use the grey operation instead.")
        if "grey" not in self.kinds and kind != "colour" and is_zero_one(image):
            return image.astype(np.bool_)
        if kind == "grey" and "labels" in self.kinds and is_plainly_labels(image):
            note(
                "The values 1 to {count} are treated as labels: each value is one object.",
                count=int(image.max()),
            )
            return image.astype(np.int32)
        if kind == "grey" and ("labels" in self.kinds or may_be_labels(image)):
            raise MaybeLabelsError(image)
        raise KindError(kind, "grey" if "grey" in self.kinds else "binary")


@dataclass(frozen=True)
class CurvesType(Picture):
    """An input of curves. In a recipe, those that the step named (or the latest one) carries."""

    control = "curves"
    kinds: tuple[Kind, ...] = ()

    def accepts(self) -> str:
        return "Curves, Curve or array_like"

    def check(self, value: Any) -> Any:
        as_curves(value)
        return value


@dataclass(frozen=True)
class Number(ParameterType):
    """`slider` is the useful part of the range, if the limits are much wider."""

    control = "number"
    minimum: float | None = None
    maximum: float | None = None
    _: KW_ONLY
    whole: bool = False
    slider: tuple[float, float] | None = None
    unit: str = ""

    def accepts(self) -> str:
        name = "int" if self.whole else "float"
        if self.maximum is not None:
            return f"{name} from {self.minimum} to {self.maximum}"
        return name if self.minimum is None else f"{name} >= {self.minimum}"

    def check(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, Real) or not -1e300 < _float_of(value) < 1e300:
            raise MorpholabError("This needs a number, not {value}.", value=quoted(value))
        number = float(value)
        if self.whole and not number.is_integer():
            raise MorpholabError("This needs a whole number, not {value}.", value=quoted(value))
        if self.minimum is not None and number < self.minimum:
            raise MorpholabError(
                "{value} is too small. Use {limit} or more.", value=value, limit=self.minimum
            )
        if self.maximum is not None and number > self.maximum:
            raise MorpholabError(
                "{value} is too large. Use {limit} or less.", value=value, limit=self.maximum
            )
        if isinstance(value, int | np.integer) and abs(number) >= 2**53 and -(2**63) <= int(value) < 2**64:
            return int(value)  # a float would round this value of a 64-bit picture
        return int(number) if self.whole else number


def _float_of(number: Real) -> float:
    """`float`, for integers of any length too."""
    try:
        return float(number)
    except OverflowError:
        return math.inf


@dataclass(frozen=True)
class Level(Number):
    """A grey value; its slider covers the range of the step's input."""

    control = "level"


@dataclass(frozen=True)
class Choice(ParameterType):
    """`options` maps each value of the `Literal` to its label."""

    control = "choice"
    options: Mapping[Any, str]

    def check(self, value: object) -> object:
        if not isinstance(value, str | Real) or value not in self.options:
            raise MorpholabError(
                "{value} is not one of the choices. {advice}",
                value=quoted(value),
                advice=suggestion(value, map(str, self.options)),
            )
        return next(option for option in self.options if option == value)

    def describe(self) -> dict[str, Any]:
        options = [{"value": value, "label": label} for value, label in self.options.items()]
        return super().describe() | {"options": options}

    def accepts(self) -> str:
        return "{" + ", ".join(map(repr, self.options)) + "}"

    def __hash__(self) -> int:
        return hash((self.label, *self.options))


@dataclass(frozen=True)
class Flag(ParameterType):
    control = "flag"
    type_name = "bool"

    def check(self, value: object) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise MorpholabError("This must be true or false, not {value}.", value=quoted(value))
        return bool(value)


@dataclass(frozen=True)
class ElementType(ParameterType):
    control = "element"
    type_name = "str, array_like or Element"

    def check(self, value: ElementLike) -> Element:
        made = element(value)
        if not made.members.any():
            raise MorpholabError("The structuring element is empty. Set at least one of its cells to 1.")
        return made


@dataclass(frozen=True)
class TemplateType(ParameterType):
    control = "template"
    type_name = "str, array_like or Element"

    def check(self, value: ElementLike) -> Element:
        made = element(value)
        if made.heights is not None:
            raise MorpholabError(
                "A template cannot have heights. Write it with 1, 0 and x, as in x1x/010/000."
            )
        if not (made.members.any() or made.misses.any()):
            raise MorpholabError("The template is empty: every cell is “either”. Set at least one to 1 or 0.")
        return made


@dataclass(frozen=True)
class TemplatesType(ParameterType):
    """A list of templates, or their texts joined by spaces."""

    control = "templates"
    type_name = "list of str or Element"

    def check(self, value: object) -> tuple[Element, ...]:
        items = value.split() if isinstance(value, str) else value
        if not isinstance(items, list | tuple) or not 0 < len(items) <= 64:
            raise MorpholabError(
                "Give a list of 1 to 64 templates, such as {example}.", example='["000/x1x/111"]'
            )
        templates = []
        for number, item in enumerate(items, start=1):
            try:
                templates.append(TemplateType(self.label).check(item))
            except MorpholabError as error:
                raise MorpholabError(
                    "Template {number}: {reason}", number=number, reason=error.message
                ) from None
        return tuple(templates)


@dataclass(frozen=True)
class MatrixType(ParameterType):
    """A grid of numbers, such as a convolution mask: rows of numbers, or text like `1 2 1/2 4 2`.

    `presets` pairs a label with a text, for the page to offer.
    """

    control = "matrix"
    type_name = "str or array_like"
    presets: tuple[tuple[str, str], ...] = ()

    def check(self, value: object) -> Array:
        rows: Any = value
        if isinstance(value, str):
            rows = parse_matrix(f"[{value}]" if value.strip().isdigit() else value)  # 10 is ten
        try:
            if isinstance(rows, list | tuple):
                check_row_lengths([len(row) for row in rows])
            matrix = as_numbers(rows)
        except (TypeError, ValueError, OverflowError):
            matrix = np.empty(0)
        if hasattr(rows, "filled") and np.ma.is_masked(rows):
            raise MorpholabError(
                "This array has masked entries. Give them values, for example with .filled(0)."
            )
        if matrix.ndim != 2 or matrix.size == 0 or not (np.abs(matrix) < 1e100).all():
            raise MorpholabError(
                "Give rows of numbers, such as 1 2 1/2 4 2. The value {value} is not valid.",
                value=quoted(value),
            )
        check_element_size(*matrix.shape)
        return matrix


@dataclass(frozen=True)
class PointsType(ParameterType):
    """Positions, which the page lets the user click: `on` one side only, if the step moves its pixels."""

    control = "points"
    type_name = "list of (row, column)"
    _: KW_ONLY
    whole: bool = True
    on: Literal["input", "output"] | None = None

    def check(self, value: object) -> Array:
        try:
            points = as_numbers(value)
        except (TypeError, ValueError, OverflowError):
            points = np.array(np.nan)
        if points.size == 0:
            points = points.reshape(0, 2)
        if (
            points.shape[1:] != (2,)
            or not (np.abs(points) < 1e9).all()
            or (self.whole and (points % 1).any())
        ):
            raise MorpholabError(
                "Give a list of (row, column) pairs, such as [[4, 7]]. The value {value} is not valid.",
                value=quoted(value),
            )
        return points.astype(np.int32) if self.whole else points


@dataclass(frozen=True)
class CodeType(ParameterType):
    control = "code"

    def check(self, value: object) -> str:
        if not isinstance(value, str):
            raise MorpholabError("This needs Python code as text, not {value}.", value=quoted(value))
        return value


Image = Annotated[Array, Picture("Picture")]
Binary = Annotated[Array, Picture("Picture", ("binary",))]
GreyOrBinary = Annotated[Array, Picture("Picture", ("binary", "grey"))]
Grey = Annotated[Array, Picture("Picture", ("grey",))]
Colour = Annotated[Array, Picture("Picture", ("colour",))]
BinaryOrLabels = Annotated[
    Array,
    Picture(
        "Objects",
        ("binary", "labels"),
        "latest",
        doc="The objects: a binary picture, or a label picture such as `label` returns.",
    ),
]
FirstImage = Annotated[Array, Picture("Picture", start="earlier", doc="The first picture.")]
SecondImage = Annotated[
    Array, Picture("Second picture", start="latest", doc="The second picture, of the same size and kind.")
]
AnyCurves = Annotated[
    CurvesLike,
    CurvesType(
        "Curves", doc="Curves, such as `trace_contours` returns, or the (row, column) points of one curve."
    ),
]
AnyElement = Annotated[
    ElementLike,
    ElementType(
        "Structuring element",
        doc="The structuring element. Give a shape such as 'disk:3', 'square:5' or 'line:9:45', a grid such "
        "as '010/111/010', an array of 0 and 1, or an `Element`.",
    ),
]
Template = Annotated[
    ElementLike,
    TemplateType(
        "Template", doc="The pattern, such as 'x1x/010/000': 1 is object, 0 is background and x is either."
    ),
]
