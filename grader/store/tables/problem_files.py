"""Instructors' own problems."""
