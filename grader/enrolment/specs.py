"""The inputs about people and accounts, with their limits. Forms and the API share them."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from grader.accounts.users import MAX_LOGIN_LENGTH, is_email, normal_login
from grader.answers import Value
from grader.enrolment.class_list_file import MAX_STUDENTS
from grader.inputs import Line
from grader.store.tables import MAX_ID

MAX_CODE_LENGTH = 40


def _blank_is_none(text: Any) -> Any:
    return None if isinstance(text, str) and not text.strip() else text


def _login(text: str) -> str:
    login = normal_login(text)
    if not (login and login.isprintable()) or " " in login:
        raise ValueError("must be one word, without spaces or control characters")
    return _email(login) if "@" in login else login


def _email(text: str) -> str:
    if not is_email(email := normal_login(text)):
        raise ValueError(f"{email!r} is not an email address")
    return email


_Id = Annotated[int, Field(ge=1, le=MAX_ID)]
_Short = Annotated[str, StringConstraints(max_length=MAX_LOGIN_LENGTH)]
_Email = Annotated[_Short, AfterValidator(_email)]
Login = Annotated[_Short, AfterValidator(_login)]
Text = Annotated[Line | None, BeforeValidator(_blank_is_none)]
Role = Literal["student", "assistant", "instructor"]
Checked = Annotated[
    bool,
    Field(description="For a new assistant: they have told you that they can sign in themselves."),
]


class Names(Value):
    given: Text = None
    family: Text = None


class PersonSpec(Names):
    role: Role = "student"
    email: Annotated[_Email | None, BeforeValidator(_blank_is_none)] = None
    username: Annotated[Login | None, BeforeValidator(_blank_is_none)] = None
    student_id: Text = None
    section: Text = None
    checked: Checked = False

    @model_validator(mode="after")
    def _can_sign_in(self) -> Self:
        if not (self.email or self.username):
            raise ValueError("Give an email or a username.")
        return self


class PersonChange(Names):
    """A field that is left out does not change. Null or a blank clears a name, ID or section."""

    role: Literal[Role, "dropped"] | None = None
    student_id: Text = None
    section: Text = None
    checked: Checked = False


class Chosen(Value):
    user_ids: list[_Id] = Field(min_length=1, max_length=MAX_STUDENTS)


class Recipient(Value):
    user_id: _Id | None = Field(default=None, description="Without it, all who cannot sign in yet.")


class JoinSpec(Names):
    code: Annotated[str, StringConstraints(max_length=MAX_CODE_LENGTH)]


class Newcomer(JoinSpec):
    login: Login
