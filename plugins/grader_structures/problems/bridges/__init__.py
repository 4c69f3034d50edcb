"""Arches, suspension bridges and cantilever bridges."""
