"""The trial of a version over many seeds. A worker runs it; this is how it begins and ends."""

from collections.abc import Sequence
from typing import Final

from sqlalchemy.orm import Session

from grader.plugin.survey import Finding, Outcome, Survey, summarise
from grader.store import jobs
from grader.store.tables.problem_files import FileVersion

SURVEY = "try-file"
SEEDS = 200
MAX_SECONDS = 600

TRYING: Final = "trying"
PASSED: Final = "passed"
FAILED: Final = "failed"
STOPPED: Final = "stopped"


def queue(session: Session, version: FileVersion) -> None:
    """Nothing is known of a new file, so students' problems are built first."""
    jobs.add(session, SURVEY, [version.id], jobs.Rank.SUSPECT)


def reset(version: FileVersion) -> None:
    version.status, version.done, version.total, version.seconds = TRYING, 0, SEEDS, 0.0
    version.outcomes, version.survey = [], None


def stop(version: FileVersion) -> None:
    version.status, version.outcomes = STOPPED, []


def finish(version: FileVersion, outcomes: Sequence[Outcome], fault: Finding | None = None) -> None:
    """`fault` is one that belongs to no seed."""
    survey = summarise(outcomes)
    if fault:
        survey = survey.model_copy(update={"faults": (fault, *survey.faults)})
    version.status, version.done = FAILED if survey.faults else PASSED, len(outcomes)
    version.outcomes, version.survey = [], survey.model_dump(mode="json")


def survey_of(version: FileVersion) -> Survey | None:
    return Survey.model_validate(version.survey) if version.survey else None


def why_unusable(version: FileVersion) -> str:
    cause = {
        TRYING: "its trial has not ended",
        FAILED: "its trial found faults",
        STOPPED: "its trial was stopped",
    }[version.status]
    return f"Version {version.number} of “{version.title}” cannot be used: {cause}."
