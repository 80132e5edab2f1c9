"""Parameters that have no effect because of an operation's other arguments."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from morpholab.core.images import KIND_NAMES, kind_of
from morpholab.core.messages import note

GIVEN = object()
"""Matches any value except None."""


class Unused:
    """The parameters `names` have no effect when all the conditions hold.

    A condition is another argument's value, a tuple of values, or `GIVEN`. A picture's value is its kind.
    Unlike a parameter's `when`, this refuses nothing and chooses nothing: the call goes on, with a note.
    """

    def __init__(self, *names: str, **conditions: object) -> None:
        self.names, self.conditions = names, conditions

    def note_ignored(self, arguments: Mapping[str, Any], defaults: Mapping[str, Any]) -> None:
        """Leave a note for each parameter that differs from its default but has no effect."""
        settings, kind = [], None
        for other, wanted in self.conditions.items():
            value = arguments[other]
            if wanted is GIVEN:
                if value is None:
                    return
                settings.append(other)
                continue
            if isinstance(value, np.ndarray):
                value = kind = kind_of(value)
            if value not in (wanted if isinstance(wanted, tuple) else (wanted,)):
                return
            settings.append(f"{other}={value}")
        for name in self.names:
            if np.array_equal(arguments[name], defaults[name]):
                continue
            if kind:
                note("{name} has no effect on a {kind} picture.", name=name, kind=KIND_NAMES[kind])
            else:
                note(
                    "{name} has no effect together with {settings}.", name=name, settings=", ".join(settings)
                )
