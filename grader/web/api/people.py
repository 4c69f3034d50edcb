"""A course's people, and how they sign in."""

from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field

from grader.accounts import roles
from grader.courses import members
from grader.enrolment import confirm_logins, edit_members, join_codes, people_list
from grader.enrolment.specs import Chosen, JoinSpec, PersonChange, PersonSpec, Recipient, Role
from grader.store.tables import Enrolment
from grader.store.tables.accounts import Mail
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Created, Page, Paging, copied
from grader.web.context import absolute, actor, site

_PEOPLE = "/courses/<id:course_id>/people"
_PERSON = f"{_PEOPLE}/<id:user_id>"
_CODE = "/courses/<id:course_id>/join-code"


class PeopleQuery(BaseModel):
    role: Literal[Role, "dropped"] | None = None
    section: str | None = Field(default=None, max_length=200)
    search: str | None = Field(default=None, max_length=200)


class MailItem(BaseModel):
    status: str = Field(json_schema_extra={"enum": ["waiting", "sent", "failed"]})
    error: str | None = Field(description="Why the last try failed.")
    asked_at: datetime


class PersonItem(BaseModel):
    id: int = Field(description="The user id.")
    role: str = Field(json_schema_extra={"enum": list(roles.EVERY_ROLE)})
    given: str | None
    family: str | None
    email: str | None
    username: str | None
    unconfirmed_login: str | None = Field(description="What they chose when they joined by code.")
    student_id: str | None
    section: str | None
    has_password: bool
    mail: MailItem | None = Field(default=None, description="Their latest, when reading.")

    @classmethod
    def of(cls, member: Enrolment, mails: dict[int, Mail] | None = None) -> Self:
        user = member.user
        item = copied(
            cls,
            member,
            id=user.id,
            email=user.email,
            username=user.username,
            unconfirmed_login=user.chosen_login,
            has_password=bool(user.password_hash),
        )
        if mails and (last := mails.get(user.id)):
            item.mail = copied(MailItem, last, asked_at=last.created_at)
        elif mails is not None:
            item.mail = None
        return item


class JoinCode(BaseModel):
    code: str | None = Field(description="Null while it is off.")


class PasswordLink(BaseModel):
    user_id: int
    login: str | None
    link: str


class PasswordLinks(BaseModel):
    links: list[PasswordLink]


class MailCount(BaseModel):
    queued: int


class ConfirmedCount(BaseModel):
    confirmed: int


@operation("GET", _PEOPLE)
def list_people(course_id: int, query: PeopleQuery, paging: Paging) -> Page[PersonItem]:
    """Everyone in a course, those who were dropped included."""
    listed = people_list.people(site(), actor(), course_id)
    among = listed.having(query.role) if query.role else listed.everyone
    among = members.narrow(among, query.section, query.search)
    return page((PersonItem.of(each, listed.mail) for each in among), paging)


@operation("POST", _PEOPLE, 201)
def add_person(course_id: int, body: PersonSpec) -> Created:
    """Add a student, an assistant or an instructor. The id is their user id."""
    return Created(id=edit_members.add(site(), actor(), course_id, body))


@operation("GET", _PERSON)
def get_person(course_id: int, user_id: int) -> PersonItem:
    """One person."""
    listed = people_list.people(site(), actor(), course_id, user_id)
    return PersonItem.of(listed.everyone[0], listed.mail)


@operation("PATCH", _PERSON)
def change_person(course_id: int, user_id: int, body: PersonChange) -> PersonItem:
    """Change a role, name, student ID or section. The role `student` restores a dropped one."""
    return PersonItem.of(edit_members.change(site(), actor(), course_id, user_id, body))


@operation("DELETE", _PERSON)
def drop_person(course_id: int, user_id: int) -> PersonItem:
    """Take someone out of the course. Their work is kept."""
    spec = PersonChange(role=roles.DROPPED)
    return PersonItem.of(edit_members.change(site(), actor(), course_id, user_id, spec))


@operation("POST", f"{_PEOPLE}/confirm")
def confirm_people(course_id: int, body: Chosen) -> ConfirmedCount:
    """Confirm that those who joined by code own the logins that they chose."""
    count = confirm_logins.by_instructor(site(), actor(), course_id, body.user_ids)
    return ConfirmedCount(confirmed=count)


@operation("POST", f"{_PEOPLE}/links", 201)
def make_links(course_id: int, body: Recipient) -> PasswordLinks:
    """Make set-password links, which are shown only here."""
    links = [
        PasswordLink(user_id=each.user_id, login=each.user.sign_in_name, link=absolute(path))
        for each, path in people_list.issue_links(site(), actor(), course_id, body.user_id)
    ]
    return PasswordLinks(links=links)


@operation("POST", f"{_PEOPLE}/mail", 202)
def mail_links(course_id: int, body: Recipient) -> MailCount:
    """Mail set-password links. Each person's `mail` shows the result."""
    return MailCount(queued=people_list.mail_links(site(), actor(), course_id, body.user_id))


@operation("GET", _CODE)
def get_join_code(course_id: int) -> JoinCode:
    """The code with which students join."""
    return JoinCode(code=join_codes.code(site(), actor(), course_id))


@operation("POST", _CODE)
def renew_join_code(course_id: int) -> JoinCode:
    """Make a join code, in place of any other."""
    return JoinCode(code=join_codes.set_code(site(), actor(), course_id, on=True))


@operation("DELETE", _CODE)
def end_join_code(course_id: int) -> JoinCode:
    """Turn the join code off."""
    return JoinCode(code=join_codes.set_code(site(), actor(), course_id, on=False))


@operation("POST", "/join")
def join_course(body: JoinSpec) -> Created:
    """Join a course as a student. The id is the course's."""
    return Created(id=join_codes.join(site(), actor(), body).id)
