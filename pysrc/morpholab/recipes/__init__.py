"""Recipes: lists of steps as plain data."""
