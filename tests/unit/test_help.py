"""What `help()` and an editor show for the package's functions."""

import ast
import doctest
import inspect
import pydoc
import re
import typing

import pytest

import morpholab as ml
from morpholab.core.parameters import ParameterType
from tools.stubs import stubs

operations = pytest.mark.parametrize("name", ml.OPERATIONS)


def section(name, title):
    """Each entry's heading, with its text."""
    body = re.search(rf"(?ms)^{title}\n-+\n(.*?)\n\n", inspect.getdoc(getattr(ml, name)))[1]
    return {head: " ".join(text.split()) for head, text in re.findall(r"(?m)^(\S.*)((?:\n .*)*)", body)}


@pytest.mark.parametrize("name", [*ml.OPERATIONS, "Element", "collect_notes", "element", "grid", "grid_text"])
def test_the_example_in_the_help_runs_in_an_empty_namespace(name):
    shown = pydoc.render_doc(getattr(ml, name), renderer=pydoc.plaintext).replace("\n |", "\n  ")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(shown, {}, name, None, 0))
    assert result.failed == 0
    assert f"ml.{name}(" in shown.partition(">>> import morpholab as ml\n")[2]


@operations
def test_every_parameter_and_the_result_are_explained(name):
    function, entries = getattr(ml, name), section(name, "Parameters")
    parameters = list(inspect.signature(function).parameters)
    assert [head.partition(" : ")[0] for head in entries] == parameters
    for head, text in (entries | section(name, "Returns")).items():
        assert re.fullmatch(r".{12,}[.…]", text.partition("It applies only")[0].strip()), head
    assert set(re.findall(r":param (\w+):", function.__wrapped__.__doc__)) <= set(parameters)
    assert not re.search(r"(?m)^:\w", function.__doc__), "a misspelt field"


def test_a_parameter_shows_its_type_range_choices_and_default():
    assert list(section("threshold", "Parameters")) == [
        "image : ndarray (binary or grey)",
        "method : {'otsu', 'manual', 'li', 'yen', 'triangle', 'sauvola', 'niblack'}, default 'otsu'",
        "level : float, optional",
        "objects : {'light', 'dark'}, default 'light'",
        "window : int from 2 to 1001, default 25",
        "k : float from -10 to 10, default 0.2",
    ]
    assert section("threshold", "Parameters")["level : float, optional"].endswith("with method='manual'.")
    assert section("opening", "See Also")["closing :"] == ml.OPERATIONS["closing"].summary


@operations
def test_the_signature_is_short_and_the_hints_remain(name):
    function = getattr(ml, name)
    assert len(str(inspect.signature(function))) < 200
    hints = typing.get_type_hints(function, include_extras=True)
    assert all(
        isinstance(hints[one].__metadata__[0], ParameterType)
        for one in inspect.signature(function).parameters
    )


def test_the_stubs_are_current_and_say_what_help_says():
    for path, text in stubs().items():
        assert path.read_text("utf-8") == text, "run: python3 -m tools.reference"
    functions = [node for node in ast.parse(text).body if isinstance(node, ast.FunctionDef)]
    assert {node.name: ast.get_docstring(node) for node in functions} == {
        name: inspect.getdoc(getattr(ml, name)) for name in ml.OPERATIONS
    }
