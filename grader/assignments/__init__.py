"""Assignments: their settings and problems, publishing, and each student's instances."""
