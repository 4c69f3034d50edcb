"""Equations that the student writes, one on a line, and that are read term by term."""
