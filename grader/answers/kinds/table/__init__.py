"""A table of numbers."""
