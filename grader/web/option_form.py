"""A problem type's options as form fields, from their JSON schema."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from werkzeug.datastructures import MultiDict

from grader.errors import InvalidError


@dataclass(frozen=True)
class Option:
    """`control` is `check`, `number`, `text`, `select`, `checks`, or `json` for anything else."""

    name: str
    title: str
    description: str
    control: str
    choices: list[Any]
    schema: Mapping[str, Any]
    prefix: str = "option"

    @property
    def field(self) -> str:
        return f"{self.prefix}.{self.name}"

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """Each choice's value in the form, and its label."""
        return [(str(choice), str(choice)) for choice in self.choices]

    def texts(self, value: Any) -> list[str]:
        """A value as its field holds it."""
        if self.control == "checks":
            return [str(each) for each in value or ()]
        if self.control == "check":
            return ["on"] if value else []
        return [json.dumps(value) if self.control == "json" else str(value)]

    def value(self, texts: list[str]) -> Any:
        """The reverse of `texts`. The type itself then validates the value."""
        by_text = {str(choice): choice for choice in self.choices}
        if self.control == "checks":
            return [by_text.get(text, text) for text in texts]
        if self.control == "check":
            return bool(texts)
        text = texts[0] if texts else ""
        if self.control != "json":
            return by_text.get(text, text)
        try:
            json.dumps(value := json.loads(text), allow_nan=False)
        except (ValueError, RecursionError):
            raise InvalidError(f"{self.title} must be written as JSON.") from None
        return value


def _resolved(schema: Mapping[str, Any], root: Mapping[str, Any]) -> dict[str, Any]:
    shared = root.get("$defs", {}).get(schema.get("$ref", "").rpartition("/")[2], {})
    return {**shared, **schema}


def fields(root: Mapping[str, Any]) -> list[Option]:
    found = []
    for name, given in root.get("properties", {}).items():
        schema = _resolved(given, root)
        items = schema.get("items")
        many = _resolved(items, root).get("enum") if isinstance(items, dict) else None
        plain = {"boolean": "check", "integer": "number", "number": "number", "string": "text"}
        control = plain.get(str(schema.get("type")), "json")
        control = "checks" if many else "select" if "enum" in schema else control
        title, description = schema.get("title", name), schema.get("description", "")
        found.append(
            Option(name, title, description, control, many or schema.get("enum", []), schema)
        )
    return found


def values(options: list[Option], stored: Mapping[str, Any]) -> MultiDict[str, str]:
    """The form's texts for stored options, with the defaults for the rest."""
    return MultiDict(
        {o.field: o.texts(stored.get(o.name, o.schema.get("default"))) for o in options}
    )


def read(options: list[Option], form: MultiDict[str, str]) -> dict[str, Any]:
    return {option.name: option.value(form.getlist(option.field)) for option in options}
