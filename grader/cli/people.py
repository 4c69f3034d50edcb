"""`grader user`, `grader token` and `grader roster`."""

import json
from contextlib import closing
from typing import BinaryIO

import click

from grader import settings
from grader.accounts import tokens
from grader.accounts.authentication import new_link
from grader.accounts.tokens import TokenSpec, new_token
from grader.accounts.users import add_user
from grader.cli.common import json_option, print_table
from grader.enrolment import class_list_file
from grader.inputs import parse
from grader.site import open_site
from grader.store.tables import MAX_ID

_ROLES = ("admin", "instructor", "student")
_FIELDS = ("given", "family", "email", "username", "student_id")


@click.group()
def user() -> None:
    """Create accounts and set-password links, and revoke tokens."""


@user.command()
@click.argument("email")
@click.option("--role", type=click.Choice(_ROLES), default="student", show_default=True)
def add(email: str, role: str) -> None:
    """Create an account, or give it a higher role. Print its set-password link."""
    with closing(open_site(settings.from_environment())) as site:
        path = add_user(site, email, instructor=role == "instructor", admin=role == "admin")
        click.echo(site.settings.address() + path)


@user.command()
@click.argument("email")
def link(email: str) -> None:
    """Print a new set-password link for an email or a username."""
    with closing(open_site(settings.from_environment())) as site:
        click.echo(site.settings.address() + new_link(site, email))


@user.command("tokens")
@click.argument("email")
def list_tokens(email: str) -> None:
    """List the API tokens of an email or a username."""
    with closing(open_site(settings.from_environment())) as site:
        held = tokens.held(site, tokens.owner(site, email))
    rows = [(str(t.id), f"{t.created_at:%Y-%m-%d %H:%M}", t.name or "") for t in held]
    print_table([("id", "made (UTC)", "name"), *rows])


@user.command()
@click.argument("email")
@click.argument("token_id", metavar="[ID]", type=click.IntRange(1, MAX_ID), required=False)
@click.option("--all", "every", is_flag=True, help="Revoke all of the account's tokens.")
def revoke(email: str, token_id: int | None, every: bool) -> None:
    """Revoke an API token. `grader user tokens` shows the IDs."""
    if every == bool(token_id):
        raise click.UsageError("Give a token's id, or --all.")
    with closing(open_site(settings.from_environment())) as site:
        revoked = tokens.revoke(site, tokens.owner(site, email), token_id)
    click.echo(f"{len(revoked)} revoked.")


@click.command()
@click.argument("email")
@click.option("--name", help="The token's name on the account page.")
def token(email: str, name: str | None) -> None:
    """Print a new API token for an email or a username."""
    if name is not None:
        name = parse(TokenSpec, {"name": name}).name
    with closing(open_site(settings.from_environment())) as site:
        click.echo(new_token(site, email, name))


@click.group()
def roster() -> None:
    """Work with class lists."""


@roster.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--encoding",
    type=click.Choice(list(class_list_file.ENCODINGS)),
    help="The encoding of a text file, if the file does not state it. By default it is guessed.",
)
@json_option
def preview(file: BinaryIO, encoding: str | None, as_json: bool) -> None:
    """Show how a class list would be read."""
    layout = class_list_file.Layout(encoding=encoding)
    data = file.read(class_list_file.MAX_BYTES + 1)
    table = class_list_file.read_table(data, layout, strict=True)
    people = class_list_file.students(table)
    for note in table.notes:
        click.echo(note, err=True)
    rows = [{field: getattr(person, field) for field in _FIELDS} for person in people]
    if as_json:
        click.echo(json.dumps(rows))
    else:
        print_table([_FIELDS, *([cell or "" for cell in row.values()] for row in rows)])
