"""The conventions on a course's Settings page. They have the same fields as a type's options."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from werkzeug.datastructures import MultiDict

from grader.plugin import conventions
from grader.web import option_form
from grader.web.context import site
from grader.web.option_form import Option


def fields() -> list[Option]:
    """One for each convention that an installed type declares."""
    found = {
        option.name: replace(option, prefix="convention")
        for info in conventions.declaring(site().types)
        for option in option_form.fields(info.conventions)
    }
    return list(found.values())


def _shown(option: Option) -> str:
    return f"{option.field}_shown"


def values(stored: Mapping[str, Any], posted: MultiDict[str, str]) -> MultiDict[str, str]:
    """What the form shows. After a refusal it keeps both the edits and what they replaced."""
    texts = option_form.values(options := fields(), stored)
    for option in options:
        shown = json.dumps(texts.getlist(option.field))
        texts[_shown(option)] = posted.get(_shown(option), shown)
        if _shown(option) in posted:
            texts.setlist(option.field, posted.getlist(option.field))
    return texts


def edited(form: MultiDict[str, str]) -> dict[str, Any]:
    """The conventions that the user changed. The others may be out of date."""
    changed = [
        option
        for option in fields()
        if form.get(_shown(option), "[]") != json.dumps(form.getlist(option.field))
    ]
    return option_form.read(changed, form)
