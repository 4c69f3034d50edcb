"""Statically determinate beams: their forces, diagrams and deflections."""
