"""The operator's page of jobs."""

from flask import Blueprint, render_template

from grader import job_queues
from grader.web.context import Reply, actor, go_to, site

pages = Blueprint("admin", __name__, url_prefix="/admin/jobs")


def _retry(job_id: int | None) -> Reply:
    count = job_queues.retry(site(), actor(), job_id)
    queued = f"{count:,} job{'s are' if count > 1 else ' is'} queued again."
    return go_to(".jobs", queued if count else "There was nothing left to retry.")


@pages.get("")
def jobs() -> Reply:
    return render_template("admin/jobs.html", **vars(job_queues.overview(site(), actor())))


@pages.post("/retry")
def retry_all() -> Reply:
    return _retry(None)


@pages.post("/<id:job_id>/retry")
def retry(job_id: int) -> Reply:
    return _retry(job_id)
