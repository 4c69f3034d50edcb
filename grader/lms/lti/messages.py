"""Typed models of what an LMS sends. IDs must be valid; names are only tidied."""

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

# A role in a course: its full name, its short name, or its LTI 1.1 name.
_ROLE = re.compile(
    r"(?:https?://purl\.imsglobal\.org/vocab/lis/v2/membership[#/]|urn:lti:role:ims/lis/)?"
    r"(instructor|learner|teachingassistant)(?:[#/](\w+))?"
)
_RANK = (DROPPED, STUDENT, ASSISTANT, INSTRUCTOR)


def role_of(roles: Iterable[str]) -> str:
    """Convert LMS roles to our role. Someone with no role in the course is `dropped`.

    An LMS gives assistants the instructor's role too, so we look for the assistant's role first.
    """
    matches = (_ROLE.fullmatch(role.strip().lower()) for role in roles)
    parsed = [found.groups("") for found in matches if found]
    teaching = [sub or main for main, sub in parsed if main != "learner"]
    if any(name.startswith("teachingassistant") or name == "grader" for name in teaching):
        return ASSISTANT
    return INSTRUCTOR if teaching else STUDENT if parsed else DROPPED


def highest(roles: Iterable[str]) -> str:
    return max(roles, key=_RANK.index, default=DROPPED)


def tidy(text: object, length: int = MAX_TITLE_LENGTH) -> str | None:
    """Return the text as one line that is safe for any database and page. None if empty."""
    if not isinstance(text, str):
        return None
    plain = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text[: 10 * length])
    return " ".join(plain.split())[:length] or None


def _printable(text: str) -> str:
    if not text.isprintable():
        raise ValueError("must hold no control characters")
    return text


def _number_as_text(value: object) -> object:
    """Moodle gives some ids as numbers."""
    return str(value) if type(value) is int else value


Identifier = Annotated[
    str,
    StringConstraints(min_length=1, max_length=MAX_ID_LENGTH),
    BeforeValidator(_number_as_text),
    AfterValidator(_printable),
]
Address = Annotated[str, StringConstraints(max_length=MAX_URL_LENGTH), AfterValidator(_printable)]
TidyText = Annotated[str | None, BeforeValidator(tidy)]
AnyObject = Annotated[dict[str, Any], BeforeValidator(lambda v: v if isinstance(v, dict) else {})]


class Person(BaseModel):
    """A person, as a launch or a class list describes them."""

    user_id: Identifier
    roles: list[str]
    status: TidyText = None
    name: TidyText = None
    given_name: TidyText = None
    family_name: TidyText = None
    email: TidyText = None
    lis_person_sourcedid: TidyText = None

    @property
    def role(self) -> str:
        active = (self.status or "active").lower() == "active"
        return role_of(self.roles) if active else DROPPED

    def details(self) -> dict[str, str | None]:
        """The values for the columns of a `Member`."""
        split = self.given_name or self.family_name
        return {
            "given": self.given_name if split else self.name,
            "family": self.family_name,
            "email": self.email and normal_login(self.email),
            "student_id": self.lis_person_sourcedid,
        }


class Named(BaseModel):
    id: Identifier
    title: TidyText = None
    label: TidyText = None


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
    deployment: Identifier = Field(alias=f"{CLAIM}deployment_id")
    target: Address = Field(default="", alias=f"{CLAIM}target_link_uri")
    roles: list[str] = Field(alias=f"{CLAIM}roles")
    context: Named | None = Field(default=None, alias=f"{CLAIM}context")
    link: Named | None = Field(default=None, alias=f"{CLAIM}resource_link")
    custom: AnyObject = Field(default={}, alias=f"{CLAIM}custom")
    lis: AnyObject = Field(default={}, alias=f"{CLAIM}lis")
    product: AnyObject = Field(default={}, alias=f"{CLAIM}tool_platform")
    deep_linking: DeepLinking | None = Field(
        default=None, alias=f"{DEEP_LINKING}deep_linking_settings"
    )
    grades: Grades | None = Field(
        default=None, alias="https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
    )
    members: Members | None = Field(
        default=None, alias="https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
    )
    sub: Identifier
    name: TidyText = None
    given_name: TidyText = None
    family_name: TidyText = None
    email: TidyText = None

    @property
    def is_deep_linking(self) -> bool:
        """Whether the launch asks for assignments to link to, instead of a page."""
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
        details = self.model_dump(include={"roles", "name", "given_name", "family_name", "email"})
        sourced_id = self.lis.get("person_sourcedid")
        # If the person has no student ID, Canvas sends the name of its variable.
        student_id = None if sourced_id == "$Person.sourcedId" else sourced_id
        return Person(user_id=self.sub, lis_person_sourcedid=student_id, **details)

    @property
    def activity(self) -> Named | None:
        """The link that was opened, if it has its own ID.

        Canvas sends the course's ID instead for its menu, and for any URL that a student has it
        open.
        """
        canvas = self.product.get("product_family_code") == "canvas"
        is_course_id = canvas and self.link and self.link.id == self.course.id and not self.lineitem
        return None if self.is_deep_linking or is_course_id else self.link

    @property
    def lineitem(self) -> str | None:
        """The link's gradebook column, if we may send scores to it."""
        return self.grades.lineitem if self.grades and SCORE_SCOPE in self.grades.scope else None

    @property
    def assignment_id(self) -> int | None:
        """The assignment in our deep link. Some platforms keep only its parameters or its URL."""
        query = parse_qs(self.target.partition("?")[2])
        return parse_id(self.custom.get("assignment")) or parse_id(query.get("assignment", [""])[0])


def parse_id(text: object) -> int | None:
    """Return the text as a number, if that number could be the ID of a row."""
    if re.fullmatch(r"[0-9]{1,10}", digits := str(text)) and 0 < int(digits) <= MAX_ID:
        return int(digits)
    return None


class TokenError(InvalidError):
    """The token is not from the platform, is not for us, or is not valid at this time."""
