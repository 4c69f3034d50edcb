"""Joining a course with its code."""

from flask import Blueprint, g, render_template, request

from grader.enrolment import join_codes
from grader.enrolment.specs import JoinSpec, Newcomer
from grader.errors import ConflictError, InvalidError
from grader.store.tables import Course
from grader.web import errors, forms
from grader.web.context import Reply, go_to, public, site
from grader.web.pages import sign_in

pages = Blueprint("join_codes", __name__)


def _join(course: Course) -> Reply:
    given = {name: request.form.get(name, "") for name in ("code", "given", "family")}
    if "actor" in g:
        join_codes.join(site(), g.actor, forms.parse(JoinSpec, given))
    else:
        spec = forms.parse(Newcomer, given | {"login": request.form.get("login", "")})
        user = join_codes.register(site(), spec, sign_in.new_password(), request.remote_addr)
        sign_in.start_session(user)
    return go_to("courses.course", "You are in this course.", course_id=course.id)


@pages.route("/join", methods=["GET", "POST"])
@public
def join() -> Reply:
    """The first post has only the code, and shows its course. The second post joins the course."""
    if request.method != "POST":
        return render_template("join_codes/join.html")
    actor, course = g.get("actor"), None
    names = join_codes.known_names(site(), actor) if actor else None
    try:
        course = join_codes.course_of(
            site(), request.form.get("code", ""), actor, request.remote_addr
        )
        if "given" in request.form:
            return _join(course)
    except (InvalidError, ConflictError) as error:
        page = render_template("join_codes/join.html", found=course, names=names, error=str(error))
        return page, errors.status_of(error)
    return render_template("join_codes/join.html", found=course, names=names)
