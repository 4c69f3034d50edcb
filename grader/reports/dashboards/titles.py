"""What problems, their topics and their parts are called."""

from collections.abc import Iterable

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.authoring import file_versions
from grader.plugin.records import PluginError
from grader.site import Site
from grader.store.tables import Content, Problem

NO_TOPIC = "Other"
OWN_PROBLEMS = "The course's own problems"


def topic(site: Site, problem: Problem) -> str:
    """A problem's topic. A broken or missing type has none, nor has a file with an old trial."""
    if problem.file_version:
        return file_versions.topic(site, problem) or OWN_PROBLEMS
    try:
        return site.types.describe(problem.type).topic or NO_TOPIC
    except PluginError:
        return NO_TOPIC


def numbered(problem: Problem) -> str:
    return f"{problem.position + 1}. {problem.title}"


def labels(session: Session, instance_ids: Iterable[int]) -> dict[int, dict[str, str]]:
    """The labels of some instances' parts, by name and in order."""
    rows = session.execute(select(Content.id, Content.parts).where(Content.id.in_(instance_ids)))
    return {id_: {part["name"]: part["label"] for part in parts} for id_, parts in rows}
