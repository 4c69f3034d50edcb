"""A course's people: the list, one person, the join code and set-password links."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, render_template, request, url_for

from grader.accounts import roles
from grader.courses import members
from grader.courses.courses import get_taught
from grader.enrolment import confirm_logins, edit_members, join_codes, people_list
from grader.enrolment.specs import Chosen, PersonChange, PersonSpec
from grader.errors import ConflictError, InvalidError
from grader.reports import exports, spreadsheets
from grader.web import errors, forms, paging, uploads
from grader.web.context import Reply, absolute, actor, go_to, site

pages = Blueprint("people", __name__, url_prefix="/courses/<id:course_id>/people")


def _back(course_id: int, message: str) -> Reply:
    return go_to(".people", message, course_id=course_id)


def _posted(*names: str) -> dict[str, str]:
    return {name: request.form[name] for name in names if name in request.form}


def _agreed() -> list[int]:
    """The student whom the instructor has agreed to make staff. Another student is asked about."""
    return request.form.getlist("agreed", type=int)


def _form_page(course_id: int, template: str, save: Callable[[], Reply], **context: Any) -> Reply:
    """Like `form_page`, but it also shows the form again after a conflict."""
    if request.method != "POST":
        return render_template(template, **context)
    get_taught(site(), actor(), course_id)
    try:
        return save()
    except (InvalidError, ConflictError) as error:
        context["ask_check"] = isinstance(error, edit_members.UncheckedError)
        if isinstance(error, edit_members.StudentToStaffError):
            context["promotion"] = error
        page = render_template(template, error=str(error), **context)
        return page, errors.status_of(error)


@pages.route("", methods=["GET", "POST"])
def people(course_id: int) -> Reply:
    def save() -> Reply:
        given = {"role": roles.INSTRUCTOR, "username": request.form.get("instructor")}
        spec = forms.parse(PersonSpec, given, username="The instructor's email")
        edit_members.add(site(), actor(), course_id, spec, _agreed())
        return _back(course_id, "Instructor added.")

    listed = people_list.people(site(), actor(), course_id)
    groups = {
        "": listed.having(roles.STUDENT),
        "outside": listed.outside,
        "unconfirmed": listed.unconfirmed,
        "unmailed": listed.unmailed,
        "dropped": listed.dropped,
    }
    show = wanted if (wanted := request.args.get("show", "")) in groups else ""
    shown = members.narrow(groups[show], request.args.get("section"), request.args.get("search"))
    code = listed.course.join_code
    return _form_page(
        course_id,
        "people/list.html",
        save,
        people=listed,
        course=listed.course,
        groups=groups,
        show=show,
        page=paging.current_page(shown),
        join_link=absolute(url_for("join_codes.join", code=code)),
    )


@pages.route("/new", methods=["GET", "POST"])
def add(course_id: int) -> Reply:
    def save() -> Reply:
        spec = forms.parse(PersonSpec, _posted(*PersonSpec.model_fields))
        user_id = edit_members.add(site(), actor(), course_id, spec, _agreed())
        return go_to(".person", f"Added as {spec.role}.", course_id=course_id, user_id=user_id)

    course = get_taught(site(), actor(), course_id)
    return _form_page(course_id, "people/add.html", save, course=course)


def _change(course_id: int, user_id: int, spec: PersonChange, done: str) -> Reply:
    member = edit_members.change(site(), actor(), course_id, user_id, spec, _agreed())
    if user_id == actor().id and member.role not in roles.STAFF:
        return go_to("courses.home", "You no longer teach that course.")
    if member.role == roles.DROPPED and spec.role != roles.DROPPED:  # The form may be stale.
        done += " They have been dropped. To bring them back, choose Show: Dropped."
    return _back(course_id, done.format(member.name))


@pages.route("/<id:user_id>", methods=["GET", "POST"])
def person(course_id: int, user_id: int) -> Reply:
    def save() -> Reply:
        spec = forms.parse(PersonChange, forms.edited(request.form, PersonChange.model_fields))
        return _change(course_id, user_id, spec, "Saved {}.")

    course = get_taught(site(), actor(), course_id)
    listed = people_list.people(site(), actor(), course_id, user_id)
    member = listed.everyone[0]
    stored = forms.texts_of(member, ("given", "family", "student_id", "section", "role"))
    values = forms.edit_values(stored, request.form)
    context = {"course": course, "people": listed, "member": member, "values": values}
    return _form_page(course_id, "people/person.html", save, **context)


@pages.post("/<id:user_id>/drop")
def drop(course_id: int, user_id: int) -> Reply:
    done = "{} is removed from the course. Their work is kept, and returns if you restore them."
    return _change(course_id, user_id, PersonChange(role=roles.DROPPED), done)


@pages.post("/<id:user_id>/restore")
def restore(course_id: int, user_id: int) -> Reply:
    get_taught(site(), actor(), course_id)
    member = people_list.people(site(), actor(), course_id, user_id).everyone[0]
    if member.role in roles.STAFF:  # The button was on a stale page.
        return _back(course_id, f"{member.name} is already back, as an {member.role}.")
    done = "{} is a student of the course, with any work that they had."
    return _change(course_id, user_id, PersonChange(role=roles.STUDENT), done)


@pages.post("/confirm")
def confirm(course_id: int) -> Reply:
    get_taught(site(), actor(), course_id)
    if not (ticked := request.form.getlist("user_id")):
        return _back(course_id, "Nobody was ticked, so nobody was confirmed.")
    chosen = forms.parse(Chosen, {"user_ids": ticked})
    count = confirm_logins.by_instructor(site(), actor(), course_id, chosen.user_ids)
    return _back(course_id, f"{count} confirmed.")


@pages.post("/join-code")
def join_code(course_id: int) -> Reply:
    current, on = get_taught(site(), actor(), course_id).join_code, "off" not in request.form
    if on and current and request.form.get("code_shown", current) != current:
        return _back(course_id, f"Another code was made since you opened the page: {current}.")
    code = join_codes.set_code(site(), actor(), course_id, on=on)
    return _back(course_id, f"The join code is now {code or 'off'}.")


@pages.post("/links")
@pages.post("/<id:user_id>/link")
def links(course_id: int, user_id: int | None = None) -> Reply:
    issued = people_list.issue_links(site(), actor(), course_id, user_id)
    made = [(student, absolute(path)) for student, path in issued]
    if "csv" in request.form:
        rows = [[*exports.identity(student), link] for student, link in made]
        name = f"set-password-links-{course_id}.csv"
        return uploads.attachment(spreadsheets.csv_file(name, [[*exports.IDENTITY, "Link"], *rows]))
    course = get_taught(site(), actor(), course_id)
    return render_template("people/links.html", links=made, course=course)


@pages.post("/mail")
@pages.post("/<id:user_id>/mail")
def mail(course_id: int, user_id: int | None = None) -> Reply:
    if count := people_list.mail_links(site(), actor(), course_id, user_id):
        links = "1 link" if count == 1 else f"{count} links"
        return _back(course_id, f"Mailing {links}. Any failure will be shown here.")
    return _back(course_id, "Nothing more to mail: the links are on their way, or were just sent.")
