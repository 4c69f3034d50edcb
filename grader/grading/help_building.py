"""Building an instance's help when it is first asked for. No lock is held while a plugin runs."""

import logging
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from difflib import SequenceMatcher
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.answers import Part, Rules, check_parts, key_text, kind_of
from grader.assignments import instances
from grader.authoring.preview_runs import Turns
from grader.errors import ConflictError
from grader.grading import mark_again, question_changes
from grader.grading.instance_views import Work
from grader.plugin import help_checks
from grader.plugin.records import PluginError, RenderedHelp, StalledError, Variant
from grader.plugin.sandbox import Sandbox
from grader.site import Site
from grader.store.tables import HelpContent, Instance, User

MAX_SIMILAR_DRAWS = 12
_CHOOSING_SECONDS = 1.0

# Each build holds a thread that answers need, so only a few may run or wait at once.
_turns = Turns("Many students are asking for help. Try again in a moment. It cost you nothing.")
_log = logging.getLogger(__name__)

_Builder = Callable[[Sandbox, Work, Variant], dict[str, Any]]


def locked(session: Session, instance_id: int) -> HelpContent:
    """Lock the instance, and get its help to change it."""
    session.execute(select(Instance.id).filter_by(id=instance_id).with_for_update())
    found = session.scalar(select(HelpContent).filter_by(instance_id=instance_id))
    if found is None:
        session.add(found := HelpContent(instance_id=instance_id))
    return found


def _build_parts(types: Sandbox, work: Work, own: Variant) -> dict[str, Any]:
    problem = work.problem
    helped = types.helped(problem.plugin, work.instance.seed, problem.options, own.givens)
    # The type or file may have changed since. Help with another question would mislead.
    change = question_changes.compare(own, helped.variant, is_file=bool(problem.file_version))
    if not (change.same_question and question_changes.has_same_keys(own, helped.variant)):
        return {}
    safe = {name: help_checks.without_keys(own, each) for name, each in helped.help.items()}
    return {name: each.model_dump(mode="json") for name, each in safe.items()}


def _shares_a_key(own: Variant, other: Variant, rules: Rules, *, is_file: bool) -> bool:
    """Whether copying the other's keys would earn the marks of a part.

    A zero, or a type's choice, may match by chance. If it never did, that would give it away.
    """

    def may_match(part: Part) -> bool:
        return help_checks.is_zero(part) or (kind_of(part).has_few_answers and not is_file)

    keys = {part.name: key_text(part, rules) for part in other.parts}
    copied = {
        part.name: check_parts([part], {part.name: keys[part.name]}, rules)[part.name].status
        for part in own.parts
        if part.name in keys
    }
    matching = [part for part in own.parts if copied.get(part.name) == "correct"]
    return len(matching) == len(own.parts) or not all(map(may_match, matching))


def _others(types: Sandbox, work: Work, own: Variant) -> Iterator[Variant]:
    """Variants with other keys. A draw that fails is raised only if there are none."""
    problem, failure, found = work.problem, None, False
    for _ in range(MAX_SIMILAR_DRAWS):
        try:
            other = types.build(problem.plugin, instances.new_seed(), problem.options)
        except StalledError:
            raise
        except PluginError as error:
            failure = error
            continue
        shared = _shares_a_key(own, other, work.rules, is_file=bool(problem.file_version))
        if other.givens != own.givens and not shared:
            found = True
            yield other.model_copy(update={"structure": None})
    if failure and not found:
        raise failure


def _words(variant: Variant) -> list[str]:
    """What is asked and how it is solved, without the numbers."""
    texts = [variant.question.description, *(part.label for part in variant.parts)]
    return re.findall(r"[^\W\d]+", " ".join([*texts, *(step.title for step in variant.steps)]))


def _build_similar(types: Sandbox, work: Work, own: Variant) -> dict[str, Any]:
    """A type may draw quite different problems, so take the most alike of several."""
    best, likeness, stop = None, -1.0, time.monotonic() + _CHOOSING_SECONDS
    for other in _others(types, work, own):
        alike = SequenceMatcher(None, _words(own), _words(other)).quick_ratio()
        if other.steps and alike > likeness:
            best, likeness = other, alike
        if likeness == 1 or time.monotonic() > stop:
            break
    return best.model_dump(mode="json") if best else {}


@contextmanager
def _building(site: Site, actor: User, work: Work) -> Iterator[Sandbox]:
    try:
        with _turns.take(actor.id):
            yield site.types.under(work.assignment.conventions)
    except PluginError as error:
        _log.error("The help of instance %s failed: %s", work.instance.id, error)
        # Only staff see the plugin's message, since it may hold keys.
        cause = f" {error}" if work.staff else " It cost you nothing."
        raise ConflictError(f"This help could not be prepared.{cause}") from error


def _built(site: Site, actor: User, work: Work, column: str, build: _Builder) -> dict[str, Any]:
    instance_id = work.instance.id
    query = select(getattr(HelpContent, column)).filter_by(instance_id=instance_id)
    with site.db.read() as session:
        stored: dict[str, Any] | None = session.scalar(query)
        if stored is not None:
            return stored
        own = mark_again.stored_variant(session, session.get_one(Instance, instance_id))
    with _building(site, actor, work) as types:
        made = build(types, work, own)
    with site.db.write() as session:
        content, instance = locked(session, instance_id), session.get(Instance, instance_id)
        if not instance or mark_again.stored_variant(session, instance) != own:
            raise ConflictError("This problem has just been changed. Reload it, and ask again.")
        if getattr(content, column) is None:  # Another request may have been quicker.
            setattr(content, column, made)
        return dict(getattr(content, column))


def of_part(site: Site, actor: User, work: Work, name: str) -> RenderedHelp:
    """All of a part's hints and steps. The caller decides what the actor may see."""
    return RenderedHelp.model_validate(
        _built(site, actor, work, "parts", _build_parts).get(name, {})
    )


def similar(site: Site, actor: User, work: Work) -> Variant | None:
    """Another variant of the problem, with other keys. It is the same one every time."""
    stored = _built(site, actor, work, "similar", _build_similar)
    return Variant.model_validate(stored) if stored else None


def another(site: Site, actor: User, work: Work) -> Variant | None:
    """A new variant of the problem, with other keys. It is not stored."""
    with site.db.read() as session:
        own = mark_again.stored_variant(session, work.instance)
    with _building(site, actor, work) as types:
        return next(_others(types, work, own), None)
