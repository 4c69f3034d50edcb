"""Help with a problem: hints, practice steps, a similar problem and free practice."""

from typing import Self

from pydantic import BaseModel, Field

from grader.grading import free_practice, help_requests, help_steps
from grader.grading.free_practice import FreePractice
from grader.grading.help_offers import Offer
from grader.grading.help_steps import Practice, Unmarked
from grader.grading.specs import Answers, HelpRequest
from grader.plugin.records import RenderedQuestion, RenderedStep
from grader.web.api.routing import operation
from grader.web.api.schemas import MarkItem, PartItem
from grader.web.context import actor, site


class PartHelp(BaseModel):
    offered: bool = Field(description="Whether the student may open more help now.")
    tries_needed: int = Field(description="The wrong tries still needed before it is offered.")
    cost: float = Field(description="The share of its credit that an answer loses after help.")
    used: bool = Field(description="Whether the part has had help, and so pays the cost.")
    hints: list[RenderedStep] = Field(description="Those that are open.")
    next_hint: int | None = Field(description="The `hint` to ask for, if there may be one.")
    steps_open: bool
    similar_open: bool

    @classmethod
    def of(cls, offer: Offer) -> Self:
        return cls(
            offered=offer.unlocked,
            tries_needed=offer.wait,
            cost=offer.cost,
            used=offer.paid,
            hints=list(offer.hints),
            next_hint=offer.next_hint,
            steps_open=offer.used.steps,
            similar_open=offer.used.similar,
        )


class InstanceHelp(BaseModel):
    parts: dict[str, PartHelp] = Field(description="Those that offer help, will, or have had it.")


def _feedback(practice: Unmarked) -> dict[str, MarkItem]:
    marks = practice.marks.items()
    return {name: MarkItem(**mark.model_dump() | {"counted": False}) for name, mark in marks}


class PracticeSteps(BaseModel):
    setting: str = Field(description="HTML with MathML.")
    steps: dict[str, PartItem]
    answers: dict[str, str] = Field(description="The last answer to each step.")
    feedback: dict[str, MarkItem] = Field(description="It affects no score, and uses no attempt.")

    @classmethod
    def of(cls, practice: Practice) -> Self:
        return cls(
            setting=practice.built.setting,
            steps={step.name: PartItem.of(step, practice.reveal) for step in practice.parts},
            answers=dict(practice.answers),
            feedback=_feedback(practice),
        )


class FreePracticeItem(RenderedQuestion):
    """New numbers to practise. The keys and solution come only if the student's own may."""

    number: int = Field(description="Its place in the address of this variant.")
    parts: dict[str, PartItem]
    answers: dict[str, str] = Field(description="The last answer to each part.")
    feedback: dict[str, MarkItem] = Field(description="It affects no score, and uses no attempt.")
    solution: list[RenderedStep]

    @classmethod
    def of(cls, practice: FreePractice) -> Self:
        reveal = practice.work.reveal
        return cls(
            **dict(practice.variant.question),
            number=practice.number,
            parts={part.name: PartItem.of(part, reveal) for part in practice.parts},
            answers=dict(practice.answers),
            feedback=_feedback(practice),
            solution=list(practice.variant.steps) if reveal else [],
        )


class SimilarProblem(RenderedQuestion):
    """Another variant of the problem, with its keys and its worked solution."""

    parts: dict[str, PartItem]
    solution: list[RenderedStep]


@operation("GET", "/instances/<id:instance_id>/help")
def get_help(instance_id: int) -> InstanceHelp:
    """The help that each part offers, and what its student has opened."""
    offers = help_requests.ready_work(site(), actor(), instance_id).help
    return InstanceHelp(parts={name: PartHelp.of(offer) for name, offer in offers.items()})


@operation("POST", "/instances/<id:instance_id>/help")
def open_help(instance_id: int, body: HelpRequest) -> InstanceHelp:
    """As its student, open a part's hints, its steps or the similar problem."""
    help_requests.open_help(site(), actor(), instance_id, body)
    return get_help(instance_id)


@operation("GET", "/instances/<id:instance_id>/steps/<name>")
def get_steps(instance_id: int, name: str) -> PracticeSteps:
    """A part's practice steps. A student must have opened them."""
    return PracticeSteps.of(help_steps.get(site(), actor(), instance_id, name))


@operation("POST", "/instances/<id:instance_id>/steps/<name>")
def answer_steps(instance_id: int, name: str, body: Answers) -> PracticeSteps:
    """As its student, check answers to any of a part's practice steps."""
    practice = help_steps.get(site(), actor(), instance_id, name, to_answer=True)
    return PracticeSteps.of(help_steps.answer(site(), practice, body))


@operation("GET", "/instances/<id:instance_id>/similar")
def get_similar(instance_id: int) -> SimilarProblem:
    """A similar problem, fully worked. A student must have opened it."""
    work = help_requests.ready_work(site(), actor(), instance_id)
    variant = help_requests.similar(site(), actor(), work)
    parts = {part.name: PartItem.of(part, reveal=True) for part in variant.parts}
    return SimilarProblem(**dict(variant.question), parts=parts, solution=list(variant.steps))


@operation("POST", "/instances/<id:instance_id>/practice", 201)
def start_free_practice(instance_id: int) -> FreePracticeItem:
    """As its student, draw new numbers for a problem that is finished or has closed."""
    return get_free_practice(instance_id, free_practice.start(site(), actor(), instance_id))


@operation("GET", "/instances/<id:instance_id>/practice/<id:number>")
def get_free_practice(instance_id: int, number: int) -> FreePracticeItem:
    """The variant that you are practising. The next one replaces it."""
    return FreePracticeItem.of(free_practice.get(site(), actor(), instance_id, number))


@operation("POST", "/instances/<id:instance_id>/practice/<id:number>")
def answer_free_practice(instance_id: int, number: int, body: Answers) -> FreePracticeItem:
    """Check answers to any parts of the variant that you are practising."""
    practice = free_practice.get(site(), actor(), instance_id, number)
    return FreePracticeItem.of(free_practice.answer(site(), practice, body))
