"""Formulas as courses write them, with their givens and conventions."""

from morpholab.formulas.evaluation import Intermediate
from morpholab.formulas.solution import Solution, evaluate, names_in, solve
from morpholab.formulas.syntax import FormulaError

__all__ = ["FormulaError", "Intermediate", "Solution", "evaluate", "names_in", "solve"]
