"""Instructors' own problems, written as problem files.

sharing.py   who may see one
library.py   saving, listing, copying and deleting them
surveys.py   the trial over many seeds that a version must pass
previews.py  running a file's text while a request waits
use.py       the versions that an assignment may take, by the type name `file:ID`
"""
