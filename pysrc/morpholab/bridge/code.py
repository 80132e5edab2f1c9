"""Requests that export or run Python."""
