"""The public interface as plain facts. `python3 -m tests.interface` adds new ones to the record."""

import argparse
import inspect
import json
import re
from pathlib import Path

from tools.environment import ROOT, enter_venv

RECORD = Path(__file__).parent / "data" / "interface.json"


def _of_call(function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        position = f"{place}:" if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else ""
        yield f"{position}{parameter.name}{default}"


def _of_class(kind):
    """Only the members that the docs name are public."""
    docs = "".join(
        (ROOT / "docs" / name).read_text("utf-8") for name in ("python.md", "geometry.md", "conventions.md")
    )
    declared = (name for base in kind.__mro__ for name in inspect.get_annotations(base))
    return sorted(name for name in {*vars(kind), *declared} if re.search(rf"[.`]{name}\b", docs))


def facts():
    import morpholab as ml
    from morpholab import cli
    from morpholab.core.shapes import SHAPES
    from morpholab.teaching.exercises import EXERCISES
    from tools import lessons
    from tools.samples.examples import SAMPLES

    found = {}
    for name in ml.__all__:
        public = getattr(ml, name)
        found[name] = list(_of_class(public) if isinstance(public, type) else _of_call(public))
    for name in ("Curve", "Element"):
        found[name] += _of_call(getattr(ml, name))
    for entry in ml.list_operations():
        options = ((one["name"], option) for one in entry["params"] for option in one.get("options", ()))
        found[entry["id"]] += [f"{name} in {option['value']}" for name, option in options]
    for name, module in cli._COMMANDS.items():
        module.add_arguments(parser := argparse.ArgumentParser())
        found[f"morpholab {name}"] = [
            flag for one in parser._actions for flag in one.option_strings or [one.dest]
        ]
    ids = {
        "shapes": SHAPES,
        "samples": [one.id for one in SAMPLES],
        "lessons": lessons.english(),
        "exercises": EXERCISES,
    }
    return found | {f"ids of {name}": list(values) for name, values in ids.items()}


def lacking(wanted, found):
    return [
        f"{name}: {fact}"
        for name, facts in wanted.items()
        for fact in facts
        if fact not in found.get(name, ())
    ] + [name for name in wanted if name not in found]


if __name__ == "__main__":
    enter_venv("check")
    record = json.loads(RECORD.read_text("utf-8"))
    for name, current in facts().items():
        record[name] = list(dict.fromkeys([*record.get(name, ()), *current]))
    lines = (f"{json.dumps(name)}: {json.dumps(known)}" for name, known in record.items())
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
