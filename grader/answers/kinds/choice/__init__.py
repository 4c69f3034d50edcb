"""A choice of one, or of all that apply."""
