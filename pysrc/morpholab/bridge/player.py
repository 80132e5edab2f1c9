"""Requests that play an iteration."""
