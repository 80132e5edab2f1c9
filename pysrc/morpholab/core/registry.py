"""Operations, each declared once by a decorator on a typed function."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, Literal, ParamSpec, TypeVar, get_args, get_origin

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, quoted, suggestion
from morpholab.core.parameters import Choice, ParameterType, Picture
from morpholab.core.unused import Unused

P = ParamSpec("P")
R = TypeVar("R")

FAMILIES = {
    "morphology": "Basic morphology",
    "tone": "Grey levels and thresholds",
    "filters": "Morphological filters",
    "regions": "Objects and holes",
    "measurement": "Counting and measuring",
    "distance": "Distance",
    "thinning": "Thinning",
    "skeletons": "Skeletons and their clean-up",
    "reconstruction": "Reconstruction and extrema",
    "sets": "Sets and arithmetic",
    "edges": "Convolution and edges",
    "noise": "Noise and its removal",
    "geometry": "Geometry and its repair",
    "contours": "Contours",
    "shapes": "Shapes",
    "hough": "Lines, circles and skew",
    "code": "Your own code",
}


@dataclass(frozen=True)
class Parameter:
    name: str
    type: ParameterType
    default: Any

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    def check(self, value: object) -> Any:
        if value is None and self.default is None:
            return None
        try:
            return self.type.check(value)
        except MorpholabError as error:
            error.parameter = self.name
            raise

    def describe(self) -> dict[str, Any]:
        default = None if self.required else self.default
        return {"name": self.name, **self.type.describe(), "default": default, "required": self.required}


@dataclass(frozen=True)
class Operation:
    id: str
    title: str
    family: str
    aliases: tuple[str, ...]
    is_map: bool
    function: Callable[..., Any]
    """The bare function, which checks nothing."""
    inputs: Mapping[str, Parameter]
    """The pictures, in the order of a step's `inputs`."""
    params: Mapping[str, Parameter]
    unused: tuple[Unused, ...] = ()

    @property
    def measures(self) -> bool:
        """Whether the result is a measurement and not a picture."""
        return bool(self.function.__annotations__["return"] != Array)

    @property
    def summary(self) -> str:
        """The docstring's first paragraph."""
        return " ".join((inspect.getdoc(self.function) or "").split("\n\n")[0].split())

    def check_params(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every parameter's checked value, with defaults for those not given."""
        for name in given:
            if name not in self.params:
                raise MorpholabError(
                    "There is no parameter {name}. {advice}",
                    name=quoted(name),
                    advice=suggestion(name, self.params),
                )
        values = {name: p.check(given.get(name, p.default)) for name, p in self.params.items()}
        for name, parameter in self.params.items():
            if parameter.type.when and np.any(values[name] != parameter.default):
                other, needed = parameter.type.when
                if other in given and values[other] != needed:
                    raise MorpholabError(
                        "{name} applies only when {other} is {needed}. Change {other}, or leave {name} out.",
                        name=name,
                        other=other,
                        needed=quoted(needed),
                    )
                values[other] = needed
        return values

    def bind(
        self, pictures: Sequence[Any], named: Mapping[str, Any]
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        """The pictures and the parameters of a call that gives only pictures by position."""
        given = dict(zip(self.inputs, pictures, strict=False))
        if len(given) < len(pictures) or given.keys() & named.keys():
            raise MorpholabError(
                "{operation} takes only {names} by position, each once. Give the other arguments by name.",
                operation=self.id,
                names=", ".join(self.inputs),
            )
        given |= {name: value for name, value in named.items() if name in self.inputs}
        return given, {name: value for name, value in named.items() if name not in self.inputs}

    def check_pictures(self, pictures: Mapping[str, Any]) -> dict[str, Any]:
        for name, slot in self.inputs.items():
            if slot.required and name not in pictures:
                raise MorpholabError("The picture {name} is missing. Supply it.", name=quoted(name))
        return {name: slot.check(pictures.get(name)) for name, slot in self.inputs.items()}

    def apply(self, pictures: Mapping[str, Any], params: Mapping[str, Any]) -> Any:
        """Check the arguments and run."""
        try:
            arguments = self.check_pictures(pictures) | self.check_params(params)
            for rule in self.unused:
                rule.note_ignored(arguments, {name: one.default for name, one in self.params.items()})
            return self.function(**arguments)
        except MorpholabError as error:
            error.operation = self.id
            raise

    def describe(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "title": self.title,
            "family": self.family,
            "summary": self.summary,
            "aliases": list(self.aliases),
            "needs": [],  # no operation needs a library that the page lacks, but programs may read this
            "measures": self.measures,
            "inputs": [parameter.describe() for parameter in self.inputs.values()],
            "params": [parameter.describe() for parameter in self.params.values()],
        }


OPERATIONS: dict[str, Operation] = {}
STEPS_ONLY: dict[str, Operation] = {}
"""What a recipe can hold, but the package does not offer as a function."""


def operation(
    title: str,
    *,
    family: str,
    aliases: tuple[str, ...] = (),
    is_map: bool = False,
    unused: tuple[Unused, ...] = (),
    table: dict[str, Operation] = OPERATIONS,
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Register a function as an operation, and check its arguments at every call.

    The function's name is the operation's id, and the first paragraph of its docstring is what the
    palette shows. `aliases` are search words. `is_map` says that a grey result is a quantity, such as a
    distance, to be shown on a colour scale. `unused` says when a parameter has no effect, so that a note can
    say so.
    """

    def register(function: Callable[P, R]) -> Callable[P, R]:
        if family not in FAMILIES or function.__name__ in OPERATIONS:
            raise TypeError(f"{function.__name__} is registered twice, or its family is unknown")
        signature = inspect.signature(function).parameters.values()
        declared = [_parameter_of(parameter) for parameter in signature]
        positional = [p.name for p in signature if p.kind is not p.KEYWORD_ONLY]
        inputs = {p.name: p for p in declared if isinstance(p.type, Picture)}
        params = {p.name: p for p in declared if p.name not in inputs}
        entry = Operation(function.__name__, title, family, aliases, is_map, function, inputs, params, unused)
        table[entry.id] = entry
        # The package's `import *` from the operation's module then takes the operations and nothing else.
        function.__globals__.setdefault("__all__", []).append(entry.id)

        @wraps(function)
        def checked(*args: P.args, **kwargs: P.kwargs) -> R:
            named = dict(zip(positional, args, strict=False))
            if len(named) < len(args) or named.keys() & kwargs.keys():
                raise MorpholabError(
                    "{operation} takes only {names} by position, each once. Give the other arguments "
                    "by name.",
                    operation=entry.id,
                    names=", ".join(positional),
                )
            named |= kwargs
            result: R = entry.apply({name: named.pop(name) for name in inputs if name in named}, named)
            return result

        return checked

    return register


def _parameter_of(parameter: inspect.Parameter) -> Parameter:
    hint, declared, *_ = *get_args(parameter.annotation), None, None
    if not isinstance(declared, ParameterType):
        raise TypeError(f"{parameter.name} needs an Annotated hint with a type from core.parameters")
    if not isinstance(declared, Picture) and parameter.default is parameter.empty:
        raise TypeError(f"{parameter.name} needs a default, for the form to start from")
    if isinstance(declared, Choice) and (
        get_origin(hint) is not Literal or set(get_args(hint)) != set(declared.options)
    ):
        raise TypeError(f"{parameter.name} needs a Literal hint with the same values as its Choice")
    return Parameter(parameter.name, declared, parameter.default)


def find_operation(name: object) -> Operation:
    if isinstance(name, str) and (found := OPERATIONS.get(name) or STEPS_ONLY.get(name)):
        return found
    meant = [entry.id for entry in OPERATIONS.values() if name in entry.aliases]
    raise MorpholabError(
        "There is no operation {name}. {advice}",
        name=quoted(name),
        advice=suggestion(meant[0] if meant else name, OPERATIONS),
    )


def list_operations() -> list[dict[str, Any]]:
    """Describe every operation as plain data.

    Returns
    -------
    list of dict
        One dict for each operation, ordered by family. Its keys are "id",
        "title", "family", "summary", "aliases", "needs", "measures", "inputs"
        and "params".

    Examples
    --------
    >>> import morpholab as ml
    >>> ml.list_operations()[0]["id"]
    'erosion'
    """
    families = list(FAMILIES)

    def place(entry: Operation) -> tuple[object, ...]:
        """Within a family, the module of the same name leads, and each module keeps its own order."""
        module = entry.function.__module__.rpartition(".")[2]
        return families.index(entry.family), module != entry.family, module

    return [entry.describe() for entry in sorted(OPERATIONS.values(), key=place)]
