"""Runs a twin on cases from tests/twins. It imports no other test, since it also runs in the browser."""

import importlib
import pickle

import numpy as np


def differences(pickled):
    module, name, cases = pickle.loads(pickled)
    twin = getattr(importlib.import_module(module), name).compiled
    return [
        f"{name}, case {number}"
        for number, (arguments, result, after) in enumerate(cases)
        if not (_same(twin(*arguments), result) and _same(arguments, after))
    ]


def _same(found, expected):
    if isinstance(expected, np.ndarray):
        return (
            isinstance(found, np.ndarray)
            and found.dtype == expected.dtype
            and np.array_equal(found, expected, equal_nan=expected.dtype.kind == "f")
        )
    if isinstance(expected, tuple | list):
        return (
            isinstance(found, tuple | list)
            and len(found) == len(expected)
            and all(map(_same, found, expected))
        )
    if hasattr(expected, "__dict__"):
        return _same(list(vars(found).values()), list(vars(expected).values()))
    return found == expected or (found != found and expected != expected)
