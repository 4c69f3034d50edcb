"""Previews of the changes that can close work, release keys or lower a score."""

from collections.abc import Callable
from functools import partial

from pydantic import BaseModel, Field

from grader.assignments.specs import SettingsChange
from grader.grading import consequences, extensions, held_review, overrides, settings_changes
from grader.grading.specs import ExtensionSpec, Override
from grader.web.api.assignments import as_meant
from grader.web.api.routing import operation
from grader.web.context import actor, site


class FallItem(BaseModel):
    user_id: int
    problem: int = Field(description="The problem's place in the assignment, from 1.")
    before: float
    after: float | None


class ConsequenceItem(BaseModel):
    """What a change would do. The lists of numbers hold students' user ids."""

    changes: list[str] = Field(description="What would change, in words.")
    harmful: bool = Field(description="Whether the pages would ask first.")
    closed: list[int] = Field(description="Who could no longer answer.")
    shortened: list[int] = Field(description="Who would lose time in a sitting that is running.")
    out_of_attempts: list[int] = Field(description="Who would lose the last attempts at a part.")
    late: list[int] = Field(description="Whose answers would from now on have a late penalty.")
    keys: list[int] = Field(description="Who could see keys that are now hidden.")
    marks: list[int] = Field(description="Who could see marks that are now hidden.")
    held: list[int] = Field(description="Whose undecided held answers would be deleted.")
    new_numbers: list[int] = Field(description="Who would get a new variant.")
    falls: list[FallItem] = Field(description="The scores that would go down.")


def _preview(change: Callable[..., object], *arguments: object) -> ConsequenceItem:
    found = consequences.preview(partial(change, site(), actor(), *arguments))
    falls = [FallItem(**fall._asdict()) for fall in found.falls]
    return ConsequenceItem(
        changes=found.changes, harmful=found.harmful, falls=falls, **found.groups
    )


@operation("POST", "/assignments/<id:assignment_id>/preview")
def preview_settings(assignment_id: int, body: SettingsChange) -> ConsequenceItem:
    """What changing these settings would do. Nothing is saved."""
    return _preview(settings_changes.change, assignment_id, as_meant(assignment_id, body), None)


@operation("POST", "/assignments/<id:assignment_id>/close/preview")
def preview_close(assignment_id: int) -> ConsequenceItem:
    """What closing now would do. Nothing is saved."""
    return _preview(settings_changes.close, assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/reopen/preview")
def preview_reopen(assignment_id: int) -> ConsequenceItem:
    """What reopening would do. Nothing is saved."""
    return _preview(settings_changes.reopen, assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/withdraw/preview")
def preview_withdraw(assignment_id: int) -> ConsequenceItem:
    """What making it a draft again would do. Nothing is saved."""
    return _preview(settings_changes.withdraw, assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/students/<id:user_id>/terms/preview")
def preview_extension(assignment_id: int, user_id: int, body: ExtensionSpec) -> ConsequenceItem:
    """What replacing a student's extension would do. Nothing is saved."""
    return _preview(extensions.save, assignment_id, user_id, body)


@operation("POST", "/assignments/<id:assignment_id>/held-answers/<id:held_id>/accept/preview")
def preview_accept(assignment_id: int, held_id: int) -> ConsequenceItem:
    """What accepting a held answer would do. Nothing is saved."""
    return _preview(held_review.accept, assignment_id, held_id)


@operation("POST", "/instances/<id:instance_id>/override/preview")
def preview_override(instance_id: int, body: Override) -> ConsequenceItem:
    """What setting or removing an override would do. Nothing is saved."""
    return _preview(overrides.override, instance_id, body)
