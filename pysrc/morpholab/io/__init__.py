"""Reading, writing and displaying pictures."""
