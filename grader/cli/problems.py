"""`grader types`, `grader generate` and `grader plugin`. None touches the database."""

import json
from contextlib import closing
from typing import Any

import click

from grader import answers, settings
from grader.cli.common import json_option, print_table
from grader.plugin import conformance
from grader.plugin.records import PluginError, Variant
from grader.plugin.sandbox import Sandbox

MAX_COUNT = 100_000

_option_pairs = click.option(
    "--option", "pairs", multiple=True, metavar="NAME=VALUE", help="VALUE is JSON or text."
)


def _sandbox() -> closing[Sandbox]:
    return closing(Sandbox(settings.from_environment().plugin_seconds))


@click.command()
@json_option
def types(as_json: bool) -> None:
    """List the problem types. Those that fail to load are named on standard error."""
    with _sandbox() as sandbox:
        working, broken = sandbox.catalogue()
    for reason in broken.values():
        click.echo(reason, err=True)
    if as_json:
        click.echo(json.dumps([info.model_dump() for info in working]))
    else:
        print_table([(info.name, info.title) for info in working])


def _options(pairs: tuple[str, ...]) -> dict[str, Any]:
    options = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise click.BadParameter(f"{pair!r} is not NAME=VALUE", param_hint="--option")
        try:
            options[name] = json.loads(text)
        except (ValueError, RecursionError):
            options[name] = text
    return options


def _as_json(name: str, seed: int, variant: Variant) -> str:
    parts = {
        part.name: {"key": answers.key_value(part), "unit": getattr(part, "unit", "")}
        for part in variant.parts
    }
    line = {"type": name, "seed": seed, "givens": variant.givens, "parts": parts}
    return json.dumps(line | {"structure": variant.structure})


@click.command()
@click.argument("name", metavar="TYPE")
@click.option("--seed", type=click.IntRange(min=0), default=0, show_default=True)
@click.option(
    "--count", type=click.IntRange(1, MAX_COUNT), default=1, help="So many seeds in a row."
)
@_option_pairs
@json_option
def generate(name: str, seed: int, count: int, pairs: tuple[str, ...], as_json: bool) -> None:
    """Print variants of a problem type, with their keys."""
    with _sandbox() as sandbox:
        options = sandbox.complete_options(name, _options(pairs))
        for each in range(seed, seed + count):
            try:
                variant = sandbox.build(name, each, options)
            except PluginError as error:
                raise PluginError(f"Seed {each}: {error}") from error
            if as_json:
                click.echo(_as_json(name, each, variant))
            else:
                click.echo(f"Seed {each}. {variant.question.description}")
                print_table([("", part.name, answers.key_text(part)) for part in variant.parts])


@click.group()
def plugin() -> None:
    """Tools for the authors of problem types."""


@plugin.command()
@click.argument("name", metavar="TYPE")
@click.option(
    "--seeds",
    type=click.IntRange(1, MAX_COUNT),
    default=conformance.DEFAULT_SEEDS,
    show_default=True,
)
@_option_pairs
def check(name: str, seeds: int, pairs: tuple[str, ...]) -> None:
    """Try a problem type over many seeds. Exits 1 if it has faults."""
    seconds = settings.from_environment().plugin_seconds
    report = conformance.check(name, seeds, _options(pairs), seconds)
    for fault in report.faults:
        click.echo(fault)
    if report.faults:
        raise click.exceptions.Exit(1)
    click.echo(
        f"{name} conforms over {report.seeds} seeds: {report.different} of the first "
        f"{min(100, seeds)} differ. Mistakes met: {', '.join(sorted(report.mistakes)) or 'none'}."
    )
