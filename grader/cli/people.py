"""`grader user`, `grader token` and `grader roster`."""

import json
from contextlib import closing
from typing import BinaryIO

import click

from grader import settings
from grader.cli.common import json_option, print_table
from grader.course import accounts
from grader.course import roster as class_lists
from grader.course.site import open_site

_FIELDS = ("given", "family", "email", "username", "student_id")


@click.group()
def user() -> None:
    """Make accounts and set-password links."""


@user.command()
@click.argument("email")
@click.option(
    "--role", type=click.Choice(["instructor", "student"]), default="student", show_default=True
)
def add(email: str, role: str) -> None:
    """Make an account and print its set-password link."""
    with closing(open_site(settings.from_environment())) as site:
        path = accounts.add_user(site, email, instructor=role == "instructor")
        click.echo(site.settings.address() + path)


@user.command()
@click.argument("email")
def link(email: str) -> None:
    """Print a new set-password link for an email or a username."""
    with closing(open_site(settings.from_environment())) as site:
        click.echo(site.settings.address() + accounts.new_link(site, email))


@click.command()
@click.argument("email")
def token(email: str) -> None:
    """Print a new API token for an email or a username."""
    with closing(open_site(settings.from_environment())) as site:
        click.echo(accounts.new_token(site, email))


@click.group()
def roster() -> None:
    """Work with class lists."""


@roster.command()
@click.argument("file", type=click.File("rb"))
@json_option
def preview(file: BinaryIO, as_json: bool) -> None:
    """Show how a class list would be read."""
    people = class_lists.read(file.read(class_lists.MAX_BYTES + 1))
    rows = [{field: getattr(person, field) for field in _FIELDS} for person in people]
    if as_json:
        click.echo(json.dumps(rows))
    else:
        print_table([_FIELDS, *([cell or "" for cell in row.values()] for row in rows)])
