"""`grader worker`."""

import click


@click.command()
@click.option(
    "--concurrency", type=click.IntRange(1, 256), help="Jobs at once. [default: one a processor]"
)
def worker(concurrency: int | None) -> None:
    """Run a Celery worker. Needs GRADER_BROKER_URL."""
    # Imported here so that `grader --help` stays quick.
    from grader import settings
    from grader.course.site import open_site
    from grader.errors import InvalidError
    from grader.supervisor import supervised
    from grader_worker import celery_app

    chosen = settings.from_environment()
    if not chosen.broker_url:
        raise InvalidError(
            "Set GRADER_BROKER_URL, such as redis://localhost:6379/0. "
            "Without a broker, `grader serve` runs the jobs itself."
        )
    open_site(chosen).close()
    arguments = ["worker", "--loglevel=WARNING", "--without-gossip", "--without-mingle"]
    if concurrency:
        arguments.append(f"--concurrency={concurrency}")
    with supervised("grader_worker.sweep:main", chosen):
        celery_app.create(chosen.broker_url).worker_main(arguments)
