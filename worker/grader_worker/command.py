"""`grader worker` and `grader sweep`. Imports are late, so that `grader --help` stays quick."""

import os
import signal
import sys
from contextlib import closing, nullcontext
from pathlib import Path

import click

from grader import logs, settings
from grader.errors import InvalidError

_heartbeat = click.option(
    "--heartbeat",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A file to touch every few seconds while all is well, for a health check.",
)


def _start(heartbeat: Path | None) -> tuple[settings.Settings, str]:
    chosen = settings.from_environment()
    if not chosen.broker_url:
        raise InvalidError(
            "Set GRADER_BROKER_URL, such as redis://localhost:6379/0. "
            "Without a broker, `grader serve` runs the jobs itself."
        )
    if heartbeat and not heartbeat.parent.is_dir():
        raise InvalidError(f"There is no folder {heartbeat.parent} for the heartbeat.")
    if heartbeat and not os.access(heartbeat if heartbeat.exists() else heartbeat.parent, os.W_OK):
        raise InvalidError(f"This user may not write the heartbeat, {heartbeat}.")
    logs.configure(chosen)
    return chosen, chosen.broker_url


@click.command()
@click.option(
    "--concurrency", type=click.IntRange(1, 256), help="Jobs at once. [default: one a processor]"
)
@click.option("--no-sweep", is_flag=True, help="Leave the sending of jobs to `grader sweep`.")
@_heartbeat
def worker(concurrency: int | None, no_sweep: bool, heartbeat: Path | None) -> None:
    """Run a Celery worker. Needs GRADER_BROKER_URL."""
    from grader.site import open_site
    from grader.supervisor import supervised
    from grader_worker import celery_app

    chosen, broker_url = _start(heartbeat)
    with closing(open_site(chosen)) as site:
        logs.started(chosen, site.db.name)
    quiet = ["--quiet"] if chosen.log_format == "json" else []
    arguments = [*quiet, "worker", "--without-gossip", "--without-mingle"]
    if concurrency:
        arguments.append(f"--concurrency={concurrency}")
    with nullcontext() if no_sweep else supervised("grader_worker.sweep:main", chosen):
        celery_app.create(broker_url, heartbeat).worker_main(arguments)


@click.command()
@_heartbeat
def sweep(heartbeat: Path | None) -> None:
    """Send waiting jobs to the workers. Needs GRADER_BROKER_URL."""
    from grader.site import Site
    from grader_worker.sweep import keep_sweeping

    chosen, _ = _start(heartbeat)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    site = Site(chosen)
    logs.started(chosen, site.db.name)
    keep_sweeping(site, heartbeat)
