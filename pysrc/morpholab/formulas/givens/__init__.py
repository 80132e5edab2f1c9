"""The givens of an exercise, in the forms that courses print. docs/courses.md lists the forms."""

from morpholab.formulas.givens.given import Given
from morpholab.formulas.givens.reading import read_given
from morpholab.formulas.givens.sets import on_one_frame

__all__ = ["Given", "on_one_frame", "read_given"]
