"""Requests that explain a pixel."""
