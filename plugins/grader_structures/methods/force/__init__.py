"""Methods whose unknowns are redundant forces."""

from grader_structures.methods.force import three_moment

METHODS = (three_moment.METHOD,)
