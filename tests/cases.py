"""Calls that cover an operation, worked out from its catalogue entry alone."""

from tests.strategies import random_picture

SEED = (2, 3)
_FORMS = {
    "binary": ["bool"],
    "labels": ["labels"],
    "grey": ["uint8", "uint16", "float32", "float64"],
    "colour": ["colour"],
}


def forms_of(entry):
    return [form for kind in entry["inputs"][0]["kinds"] for form in _FORMS[kind]]


def input_forms(entry, form):
    """A form for each input, optional ones too: that of the first where it fits."""
    takes = [[one for kind in slot["kinds"] for one in _FORMS[kind]] for slot in entry["inputs"]]
    return [form if form in forms else forms[0] for forms in takes]


def inputs_for(entry, form):
    inputs = [random_picture(one, (23, 37), seed) for seed, one in enumerate(input_forms(entry, form))]
    if form == "bool":
        inputs[0][4:17, 6:24] = True  # something thick, among the noise
        inputs[0][SEED] = entry["id"] != "fill_holes"
    return inputs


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
            return [option["value"] for option in param["options"]]
        case "flag":
            return [True, False]
        case "level":
            return [0.5 if form in ("bool", "float32", "float64") else 100]
        case "number":
            more, limit = (param["default"] or 1) + 1, param["maximum"]
            return [more if limit is None or more <= limit else (limit + param["minimum"]) // 2 or limit / 2]
        case "element":
            return ["disk:4.5", "110/011@0,3"] + ([] if form == "bool" else ["ball:2"])
        case "matrix":
            return [text for _, text in param["presets"]] + ["1 0 2/0 3 1/4 1 0"]
        case "points":
            return [[list(SEED)]]
        case "templates":
            return [["x1x/010/x0x", "00111"]]
        case "template":
            return ["x1x/0x1"]
    raise AssertionError(f"say here how to vary a parameter of type {param['type']}")
