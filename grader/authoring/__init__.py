"""Instructors' own problems, written as problem files."""
