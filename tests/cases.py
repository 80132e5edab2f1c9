"""Calls that cover an operation, worked out from its catalogue entry alone."""

_FORMS = {"binary": ["bool"], "grey": ["uint8", "uint16", "float32", "float64"], "colour": ["colour"]}


def forms_of(entry):
    return [form for kind in entry["inputs"][0]["kinds"] for form in _FORMS.get(kind, [])]


def variations(entry, form):
    """The defaults, and then other values for one parameter at a time."""
    yield {}
    for param in entry["params"]:
        for value in _other_values(param, form):
            if value != param["default"]:
                yield {param["name"]: value}


def _other_values(param, form):
    match param["type"]:
        case "choice":
            return list(param["options"])
        case "flag":
            return [True, False]
        case "level":
            return [0.5 if form in ("bool", "float32", "float64") else 100]
        case "number":
            return [param["default"] + 1]
        case "element":
            return ["disk:4.5", "110/011@0,3"] + ([] if form == "bool" else ["ball:2"])
        case "template":
            return ["x1x/0x1"]
    raise AssertionError(f"say here how to vary a parameter of type {param['type']}")
