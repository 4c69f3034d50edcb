"""Rigid frames, by moment distribution."""
