"""Fills scores into a gradebook file that was downloaded from an LMS."""

from grader.lms.gradebook_files.filling import NEW, SKIP, Filling, FillSpec, fill
