"""Requests that check laws and compare libraries."""
