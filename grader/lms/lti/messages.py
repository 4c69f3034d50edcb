"""What platforms say, read into typed values. Ids must be sound; names are merely tidied."""

import re
from collections.abc import Iterable
from typing import Annotated, Any, Literal
from urllib.parse import parse_qs

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, StringConstraints

from grader.accounts.roles import ASSISTANT, DROPPED, INSTRUCTOR, STUDENT
from grader.accounts.users import normal_login
from grader.errors import InvalidError
from grader.inputs import MAX_TITLE_LENGTH
from grader.lms.lti.addresses import MAX_URL_LENGTH
from grader.store.tables import MAX_ID

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
COLUMNS_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
READ_COLUMNS_SCOPE = f"{COLUMNS_SCOPE}.readonly"
MEMBERS_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
MAX_ID_LENGTH = 255

# A role in the course itself: in full, by its short name, or as LTI 1.1 spelt it.
_ROLE = re.compile(
    r"(?:https?://purl\.imsglobal\.org/vocab/lis/v2/membership[#/]|urn:lti:role:ims/lis/)?"
    r"(instructor|learner|teachingassistant)(?:[#/](\w+))?"
)
_RANK = (DROPPED, STUDENT, ASSISTANT, INSTRUCTOR)


def role_of(roles: Iterable[str]) -> str:
    """Our role for a platform's. One that gives no place in the course is `dropped`.

    Assistants come with the instructor's role as well as their own, so theirs is looked for first.
    """
    held = [found.groups("") for role in roles if (found := _ROLE.fullmatch(role.strip().lower()))]
    teaching = [sub or main for main, sub in held if main != "learner"]
    if any(name.startswith("teachingassistant") or name == "grader" for name in teaching):
        return ASSISTANT
    return INSTRUCTOR if teaching else STUDENT if held else DROPPED


def highest(roles: Iterable[str]) -> str:
    return max(roles, key=_RANK.index, default=DROPPED)


def tidy(text: object, length: int = MAX_TITLE_LENGTH) -> str | None:
    """One line that any database and page can hold, or None."""
    if not isinstance(text, str):
        return None
    plain = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text[: 10 * length])
    return " ".join(plain.split())[:length] or None


def _printable(text: str) -> str:
    if not text.isprintable():
        raise ValueError("must hold no control characters")
    return text


def _spelt(value: object) -> object:
    """Moodle gives some ids as numbers."""
    return str(value) if type(value) is int else value


Opaque = Annotated[
    str,
    StringConstraints(min_length=1, max_length=MAX_ID_LENGTH),
    BeforeValidator(_spelt),
    AfterValidator(_printable),
]
Address = Annotated[str, StringConstraints(max_length=MAX_URL_LENGTH), AfterValidator(_printable)]
Words = Annotated[str | None, BeforeValidator(tidy)]
Loose = Annotated[dict[str, Any], BeforeValidator(lambda it: it if isinstance(it, dict) else {})]


class Person(BaseModel):
    """Someone as a launch or a class list tells of them."""

    user_id: Opaque
    roles: list[str]
    status: Words = None
    name: Words = None
    given_name: Words = None
    family_name: Words = None
    email: Words = None
    lis_person_sourcedid: Words = None

    @property
    def role(self) -> str:
        active = (self.status or "active").lower() == "active"
        return role_of(self.roles) if active else DROPPED

    def details(self) -> dict[str, str | None]:
        """As the columns of a member."""
        split = self.given_name or self.family_name
        return {
            "given": self.given_name if split else self.name,
            "family": self.family_name,
            "email": self.email and normal_login(self.email),
            "student_id": self.lis_person_sourcedid,
        }


class Named(BaseModel):
    id: Opaque
    title: Words = None
    label: Words = None


class Grades(BaseModel):
    scope: list[str] = []
    lineitem: Address | None = None
    lineitems: Address | None = None


class Members(BaseModel):
    context_memberships_url: Address | None = None


class DeepLinking(BaseModel):
    deep_link_return_url: Address
    accept_types: list[str]
    accept_multiple: bool | None = None
    accept_lineitem: bool | None = None
    data: Any = None


class Message(BaseModel):
    """A launch whose signature has been checked."""

    kind: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(
        alias=f"{CLAIM}message_type"
    )
    version: Literal["1.3.0"] = Field(alias=f"{CLAIM}version")
    deployment: Opaque = Field(alias=f"{CLAIM}deployment_id")
    target: Address = Field(default="", alias=f"{CLAIM}target_link_uri")
    roles: list[str] = Field(alias=f"{CLAIM}roles")
    context: Named | None = Field(default=None, alias=f"{CLAIM}context")
    link: Named | None = Field(default=None, alias=f"{CLAIM}resource_link")
    custom: Loose = Field(default={}, alias=f"{CLAIM}custom")
    lis: Loose = Field(default={}, alias=f"{CLAIM}lis")
    product: Loose = Field(default={}, alias=f"{CLAIM}tool_platform")
    deep_linking: DeepLinking | None = Field(
        default=None, alias=f"{DEEP_LINKING}deep_linking_settings"
    )
    grades: Grades | None = Field(
        default=None, alias="https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
    )
    members: Members | None = Field(
        default=None, alias="https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
    )
    sub: Opaque
    name: Words = None
    given_name: Words = None
    family_name: Words = None
    email: Words = None

    @property
    def picks(self) -> bool:
        """Whether it asks for assignments to link to, rather than for a page."""
        return self.kind == "LtiDeepLinkingRequest"

    @property
    def course(self) -> Named:
        assert self.context, "A launch from outside a course is refused as it arrives."
        return self.context

    @property
    def title(self) -> str:
        return self.course.title or self.course.label or "LMS course"

    @property
    def person(self) -> Person:
        told = self.model_dump(include={"roles", "name", "given_name", "family_name", "email"})
        given = self.lis.get("person_sourcedid")
        # For someone who has no such ID, Canvas leaves the name of its variable.
        student_id = None if given == "$Person.sourcedId" else given
        return Person(user_id=self.sub, lis_person_sourcedid=student_id, **told)

    @property
    def activity(self) -> Named | None:
        """The link that was opened, if it has an id of its own.

        Canvas gives the course's id for its menu, and for any address that a student has it open.
        """
        canvas = self.product.get("product_family_code") == "canvas"
        shared = canvas and self.link and self.link.id == self.course.id and not self.lineitem
        return None if self.picks or shared else self.link

    @property
    def lineitem(self) -> str | None:
        """The link's gradebook column, if we may send scores to it."""
        return self.grades.lineitem if self.grades and SCORE_SCOPE in self.grades.scope else None

    @property
    def assignment_id(self) -> int | None:
        """What our deep link said. Not every platform keeps both its parameters and its URL."""
        query = parse_qs(self.target.partition("?")[2])
        return an_id(self.custom.get("assignment")) or an_id(query.get("assignment", [""])[0])


def an_id(text: object) -> int | None:
    """A number that a row's id could be."""
    if re.fullmatch(r"[0-9]{1,10}", digits := str(text)) and 0 < int(digits) <= MAX_ID:
        return int(digits)
    return None


class TokenError(InvalidError):
    """The token is not the platform's, not for us, or not of now."""
