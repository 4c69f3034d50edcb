"""Opening help, and paying for it. A part pays once, and only on the answers that come after."""

from contextlib import suppress

from sqlalchemy import func, select

from grader.assignments import instance_access
from grader.courses import audit
from grader.errors import ConflictError, ForbiddenError
from grader.grading import help_building, instance_views
from grader.grading.help_uses import HelpUse, help_uses
from grader.grading.instance_views import Work
from grader.grading.specs import HelpRequest
from grader.grading.submissions import part_named
from grader.plugin.records import Variant
from grader.site import Site
from grader.store.tables import Submission, User, now


class NotAgreedError(ConflictError):
    """The help has a cost that the student has not agreed to. It falls on these parts."""

    def __init__(self, cost: float, parts: list[str]) -> None:
        super().__init__(
            f"This help costs {audit.score_text(cost)} of the credit of later answers to "
            f"{', '.join(parts)}. To take it, send `agreed` as {cost}."
        )
        self.cost, self.parts = cost, parts


def ready_work(site: Site, actor: User, instance_id: int) -> Work:
    """The instance, for a page or a reply that shows none of its keys."""
    work = instance_views.get(site, actor, instance_id, shows_keys=False)
    if work.instance.status != "ready":
        raise ConflictError("This problem is not ready, so it has no help.")
    return work


def own_work(site: Site, actor: User, instance_id: int) -> Work:
    """As `ready_work`, but staff are refused."""
    with site.db.quick_read() as session:
        if instance_access.instance(session, actor, instance_id, now(), to_mark=True).staff:
            raise ForbiddenError("Only its student can use a problem's help.")
    return ready_work(site, actor, instance_id)


def _is_open(use: HelpUse, asked: HelpRequest) -> bool:
    return {"hint": use.hints >= asked.hint, "steps": use.steps, "similar": use.similar}[asked.kind]


def _require_offered(work: Work, asked: HelpRequest) -> None:
    offer = work.help.get(asked.part)
    if offer and (offer.unlocked or _is_open(offer.used, asked)):
        return
    if offer and offer.wait:
        tries = "try" if offer.wait == 1 else "tries"
        raise ConflictError(f"This part offers help after {offer.wait} more wrong {tries}.")
    if work.settings.help_after is None:
        raise ConflictError("This assignment offers no help.")
    raise ConflictError("This part is right, so it needs no help.")


def _build_the_rest(site: Site, actor: User, work: Work, asked: HelpRequest) -> None:
    """With the first request, so that no button is left that leads nowhere."""
    if work.help[asked.part].built is not None:
        return
    with suppress(ConflictError):  # It is told to whoever asks for that kind.
        if asked.kind == "similar":
            help_building.of_part(site, actor, work, asked.part)
        else:
            help_building.similar(site, actor, work)


def _require_built(site: Site, actor: User, work: Work, asked: HelpRequest) -> None:
    """Nobody pays for help that does not exist."""
    if asked.kind == "similar":
        if not help_building.similar(site, actor, work):
            raise ConflictError("This problem has no worked example with other answers.")
        return
    built = help_building.of_part(site, actor, work, asked.part)
    if asked.kind == "steps":
        if not built.steps:
            raise ConflictError("This part has no steps to practise.")
    elif asked.hint > len(built.hints) and not _is_open(work.help[asked.part].used, asked):
        raise ConflictError(f"This part has no {'more ' if built.hints else ''}hints.")


def _charged(work: Work, asked: HelpRequest) -> list[str]:
    """The similar problem works every part, so it is help with each that is not right yet."""
    if asked.kind != "similar" or work.help[asked.part].used.similar:
        return [asked.part]
    return [name for name, part in work.scorecard.parts.items() if not part.settled]


def open_help(site: Site, actor: User, instance_id: int, asked: HelpRequest) -> None:
    """Open a hint, the steps or the similar problem. Asking again changes nothing."""
    work = own_work(site, actor, instance_id)
    part_named(work.parts, asked.part)
    _require_offered(work, asked)
    _build_the_rest(site, actor, work, asked)
    _require_built(site, actor, work, asked)
    if asked.kind == "hint" and help_building.of_part(site, actor, work, asked.part).general:
        return
    with site.db.write() as session:
        viewer = instance_access.locked(session, actor, instance_id)
        instance, cost = viewer.instance, viewer.settings.help_cost
        session.refresh(instance, with_for_update=True)  # Waits for an answer being stored.
        uses = help_uses(instance.help_used)
        new = [name for name in _charged(work, asked) if name not in uses]
        if new and cost > asked.agreed:
            raise NotAgreedError(cost, new)
        sent = session.scalar(select(func.count()).where(Submission.instance_id == instance_id))
        uses |= dict.fromkeys(new, HelpUse(cost=cost, after=sent or 0))
        use = uses[asked.part]
        if _is_open(use, asked):
            return
        field, value = ("hints", asked.hint) if asked.kind == "hint" else (asked.kind, True)
        uses[asked.part] = use.model_copy(update={field: value})
        instance.help_used = {name: each.model_dump() for name, each in uses.items()}
        instance.revision += 1  # An answer that is being marked starts again.
        if new and cost:
            place = f"problem {viewer.problem.position + 1} ({', '.join(new)})"
            detail = f"agreed to pay {audit.score_text(cost)} for help with {place}"
            audit.record(session, actor.id, viewer.assignment, "help", detail, actor.id)


def similar(site: Site, actor: User, work: Work) -> Variant:
    """The similar problem, for staff or for a student who has opened it."""
    if not (work.staff or any(offer.used.similar for offer in work.help.values())):
        raise ConflictError("Open the similar problem from your own problem's page.")
    if found := help_building.similar(site, actor, work):
        return found
    raise ConflictError("This problem has no worked example with other answers.")
