"""Records the variants of each bundled type and example file that has no record yet.

    python -m tests.released.record_variants

It never replaces a record: real courses hold those givens and keys.
"""

import json
from pathlib import Path
from random import Random

from pydantic import ValidationError

from grader.plugin import registry
from tests.released import variants

SEEDS = [*range(16), 1000, 123_456_789, 2**40 + 7, 2**53 - 1]
WITH_DEFAULTS = 10
FIGURES = 10


def widest(fields):
    ticks = {name: field["items"]["enum"] for name, field in fields.items() if "items" in field}
    switches = {name: True for name, field in fields.items() if field.get("type") == "boolean"}
    return ticks | switches


def _random_value(chance, field):
    if "items" in field:
        return [each for each in field["items"]["enum"] if chance.random() < 0.6]
    if "enum" in field:
        return chance.choice(field["enum"])
    if field.get("type") == "boolean":
        return chance.random() < 0.5
    if field.get("type") == "integer" and {"minimum", "maximum"} <= field.keys():
        return chance.randint(field["minimum"], field["maximum"])
    return field["default"]


def _options(problem_type, place):
    """The defaults first; then every box ticked, in SI and in US units; then options at random."""
    fields = problem_type.options.model_json_schema()["properties"]
    if place < WITH_DEFAULTS:
        return {}
    if place < WITH_DEFAULTS + 2:
        return widest(fields) | {"units": ("SI", "US")[place - WITH_DEFAULTS]}
    chance = Random(f"{problem_type.title} {place}")
    while True:
        options = {name: _random_value(chance, field) for name, field in fields.items()}
        try:
            problem_type.options.model_validate(options)
        except ValidationError:
            continue
        return {name: value for name, value in options.items() if value != fields[name]["default"]}


def _rounded(value):
    if isinstance(value, dict):
        return {name: _rounded(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.{FIGURES}g}")
    return value


def _lines(heading):
    problem_type = variants.load(heading)
    defaults = problem_type.options().model_dump(mode="json")
    yield heading | {"defaults": defaults, "mistakes": sorted(problem_type.mistakes)}
    for place, seed in enumerate(SEEDS):
        options = _options(problem_type, place) if "type" in heading else {}
        givens = variants.draw(problem_type, seed, options)
        solution = problem_type.solve(givens)
        yield {
            "seed": seed,
            "options": options,
            "givens": givens.model_dump(mode="json"),
            "parts": _rounded(variants.parts(solution)),
            "mistakes": _rounded(variants.mistakes(solution)),
        }


def main():
    headings = {name: {"type": name} for name in registry.names()}
    for example in sorted((Path(__file__).parents[2] / "examples").glob("*.toml")):
        headings[f"example-{example.stem}"] = {"text": example.read_text(encoding="utf-8")}
    for name, heading in headings.items():
        if not (path := variants.FOLDER / f"{name}.jsonl").exists():
            lines = [
                json.dumps(line, separators=(",", ":"), ensure_ascii=False)
                for line in _lines(heading)
            ]
            path.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
