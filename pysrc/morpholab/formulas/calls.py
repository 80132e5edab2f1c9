"""Calls of operations: which operation a name means, and which argument is which."""

from morpholab.core.messages import Message, quoted, suggestion
from morpholab.core.registry import OPERATIONS, Operation
from morpholab.formulas.names import Names
from morpholab.formulas.syntax import FormulaError, Node

_COURSE_NAMES = {
    **{"E": "erosion", "D": "dilation", "β": "boundary", "b": "boundary"},  # b is β in the Symbol font
    **{"erode": "erosion", "dilate": "dilation", "open": "opening", "close": "closing"},
    **{"max": "union", "min": "intersection"},
}


def is_skeleton_subset(head: Node) -> bool:
    """S_k(A) = (A ⊖ kB) − (A ⊖ kB) ∘ B needs no definition."""
    return head.kind == "name" and head.label == "S" and head.sub is not None


def operation_named(head: Node) -> Operation:
    if is_skeleton_subset(head):
        return OPERATIONS["erosion"]  # it has the same arguments
    if head.kind != "name":
        raise FormulaError(
            (head.span[1], head.span[1] + 1),
            Message("An operator is missing before {text}. Add one, such as ⊕ or ∩.", text=quoted("(")),
        )
    word = head.label if len(head.label) == 1 else head.label.lower()
    if head.is_plain_name and (found := OPERATIONS.get(_COURSE_NAMES.get(word, word))):
        return found
    if len(word) == 1:
        raise FormulaError(
            head.span,
            Message(
                "{name} is not a function. Put an operator before the bracket, or define it first, as in "
                "{example}.",
                name=quoted(word),
                example="F(A) = A ⊖ B",
            ),
        )
    meant = [entry.id for entry in OPERATIONS.values() if word in entry.aliases]
    raise FormulaError(
        head.span,
        Message(
            "There is no operation {name}. {advice}",
            name=quoted(head.label),
            advice=suggestion(meant[0] if meant else word, OPERATIONS),
        ),
    )


def bind(operation: Operation, call: Node) -> dict[str, Node]:
    """The arguments by name. Those without a name fill the pictures first, and then the parameters."""
    names = [*operation.inputs, *operation.params]
    bound: dict[str, Node] = {}
    for argument in call.parts[1:]:
        is_named = argument.kind == "keyword"
        name = argument.label if is_named else next((one for one in names if one not in bound), None)
        if name is None or name in bound:
            raise FormulaError(
                argument.span,
                Message("This argument is one too many. The arguments are: {names}.", names=", ".join(names)),
            )
        if name not in names:
            raise FormulaError(
                argument.span,
                Message(
                    "There is no parameter {name}. {advice}",
                    name=quoted(name),
                    advice=suggestion(name, names),
                ),
            )
        bound[name] = argument.parts[0] if is_named else argument
    return bound


def default_element(names: Names, call: Node, bound: dict[str, Node]) -> Node | None:
    """E(I), β(A) and Opening(I) leave out their structuring element. It is the given S or B."""
    head = call.parts[0]
    if "element" in bound or head.label in OPERATIONS or "element" not in operation_named(head).params:
        return None
    choices = ("S", "B") if head.label in ("E", "D", "Opening", "Close") else ("B", "S")
    return Node("name", head.span, next(filter(names.knows, choices), choices[0]))
