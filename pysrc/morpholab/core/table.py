"""A measurement with rows and columns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from morpholab.core.images import Array
from morpholab.core.text import csv_text


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length by name: `table["area"]` is an array, and `len(table)` counts the rows."""

    columns: Mapping[str, Array]
    titles: Mapping[str, str]
    """The heading that the page gives each column."""
    curves: tuple[str, ...] = ()
    """The columns that are worth drawing against the first."""
    labels: Array | None = field(default=None, repr=False)
    """If the rows are objects: the label picture that the column "label" refers to."""

    @classmethod
    def of(
        cls, *columns: tuple[str, str, Array], curves: tuple[str, ...] = (), labels: Array | None = None
    ) -> "Table":
        """From each column's name, title and values."""
        values = {name: values for name, _, values in columns}
        return cls(values, {name: title for name, title, _ in columns}, curves, labels)

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (*self.columns.values(), self.labels) if array is not None)

    def to_json(self) -> list[dict[str, Any]]:
        """A dict for each row; an undefined value is None."""
        columns = ([_defined(value) for value in column.tolist()] for column in self.columns.values())
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*columns, strict=True)]

    def to_csv(self) -> str:
        return csv_text(list(self.columns), self.to_json())


def _defined(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def value_json(value: Any) -> Any:
    """The JSON form of any measurement."""
    return value.to_json() if hasattr(value, "to_json") else value
