"""A mistake's name has one title and one hint, wherever it is used."""

from collections import defaultdict
from importlib import import_module
from pkgutil import walk_packages

import pytest

import grader_structures
from grader_structures.methods.catalogue import all_mistakes
from grader_structures.methods.expressions import Mistake


def mistakes_in(value):
    if isinstance(value, Mistake):
        yield value
    elif isinstance(value, tuple | list | dict):
        for each in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from mistakes_in(each)


@pytest.mark.slow
def test_no_name_has_two_definitions():
    modules = walk_packages(grader_structures.__path__, "grader_structures.")
    values = [value for each in modules for value in vars(import_module(each.name)).values()]
    words = defaultdict(set)
    for mistake in mistakes_in([all_mistakes(), values]):
        words[mistake.name].add((mistake.title, mistake.hint))
    assert {"load-left-out", "wrong-end", "whole-beam-loaded", "first-hinge"} <= words.keys()
    assert {name: own for name, own in words.items() if len(own) > 1} == {}
