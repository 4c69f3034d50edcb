"""`grader lti`."""

import json
from contextlib import closing
from typing import Any

import click

from grader import settings
from grader.cli.common import json_option, print_table
from grader.inputs import parse
from grader.lms.lti import platforms, signing_keys
from grader.site import Site, open_site
from grader.store.tables import MAX_ID

_OPTIONS = (
    click.option("--name", help="The name that instructors and students see."),
    click.option("--client-id", help="The client ID that the LMS gave this tool."),
    click.option("--deployment", "deployments", multiple=True, help="A deployment ID. Repeatable."),
    click.option("--auth-url", help="Its OpenID Connect authentication URL."),
    click.option("--token-url", help="Its access token URL."),
    click.option("--jwks-url", help="Its public key set URL."),
    click.option("--address", "addresses", multiple=True, help="Another address of the LMS."),
    click.option("--audience", help="The audience for access tokens, if the LMS names one."),
)
_platform_id = click.argument("platform_id", metavar="ID", type=click.IntRange(1, MAX_ID))


def _platform_options(command: Any) -> Any:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def _site() -> closing[Site]:
    return closing(open_site(settings.from_environment()))


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value}


@click.group()
def lti() -> None:
    """Register an LMS as a platform, and rotate the signing key."""


@lti.command()
@click.option("--issuer", required=True, help="Also called the platform ID.")
@_platform_options
def add(**options: Any) -> None:
    """Register a platform by hand, and print the addresses to enter in the LMS."""
    named = {"name": options["issuer"].split("://")[-1]}
    spec = parse(platforms.PlatformSpec, named | _given(options))
    with _site() as site:
        click.echo(f"Registered as platform {platforms.save(site, None, spec).id}.")
        base_url = site.settings.address()
    uses = {"Login initiation": "login", "Redirect and target": "launch", "Public key set": "jwks"}
    print_table([(use, f"{base_url}/lti/{path}") for use, path in uses.items()])


@lti.command()
@_platform_id
@_platform_options
def change(platform_id: int, **options: Any) -> None:
    """Change a platform. Any deployments or addresses that you give replace the old ones."""
    with _site() as site:
        stored = platforms.fields(platforms.get(site, None, platform_id))
        spec = parse(platforms.PlatformSpec, stored | _given(options))
        platforms.save(site, None, spec, platform_id)


@lti.command("list")
@json_option
def list_platforms(as_json: bool) -> None:
    """List the registered platforms."""
    with _site() as site:
        found = platforms.registered(site, None)
    if as_json:
        click.echo(json.dumps([{"id": each.id} | platforms.fields(each) for each in found]))
    else:
        rows = [(str(p.id), p.name, p.issuer, p.client_id, " ".join(p.deployments)) for p in found]
        print_table([("id", "name", "issuer", "client id", "deployments"), *rows])


@lti.command()
@_platform_id
def remove(platform_id: int) -> None:
    """Remove a platform, and unlink its courses. Accounts and work stay."""
    with _site() as site:
        platforms.remove(site, None, platform_id)


@lti.command()
@click.argument("address")
def invite(address: str) -> None:
    """Print a link that the LMS at ADDRESS can use once to register itself."""
    spec = parse(platforms.InvitationSpec, {"address": address})
    with _site() as site:
        click.echo(site.settings.address() + platforms.invite(site, None, spec))


@lti.command("rotate-key")
@click.option("--withdraw", is_flag=True, help="Stop publishing older keys at once.")
def rotate_key(withdraw: bool) -> None:
    """Sign with a new key from now on."""
    with _site() as site:
        signing_keys.rotate(site, None, withdraw=withdraw)
