"""A course's choices among the conventions that problem types declare."""

import json
from collections.abc import Mapping
from typing import Any

from grader.errors import InvalidError
from grader.plugin import conventions
from grader.plugin.records import PluginError
from grader.site import Site


def checked(site: Site, choices: Mapping[str, Any]) -> dict[str, Any]:
    """The choices to store. This asks the types, so call it outside any transaction."""
    try:
        return conventions.checked(site.types, choices)
    except PluginError as error:
        raise InvalidError(str(error)) from error


def differences(site: Site, old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    """Each convention that differs, in words. To choose a default is no difference."""
    if old == new:
        return []
    found = []
    for name, field in conventions.fields(site.types).items():
        before, after = (_text(each.get(name, field["default"])) for each in (old, new))
        if before != after:
            found.append(f"convention “{field['title']}” from {before} to {after}")
    return found


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value)
