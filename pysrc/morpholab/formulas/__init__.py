"""Formulas as courses write them, with their givens and conventions."""
