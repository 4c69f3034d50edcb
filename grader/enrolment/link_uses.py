"""Recording who opens or uses a set-password link, so that its owner and their staff can see it.

Nobody can tell who uses a link while signed out. So every use of a link that an instructor could
see is recorded, and the owner judges whether it was theirs.
"""

from dataclasses import dataclass

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from grader.accounts import authentication, mail_queue, sessions
from grader.accounts.users import locked
from grader.courses import access, audit
from grader.site import Site
from grader.store.tables import Enrolment, User
from grader.store.tables.accounts import LinkUse


@dataclass(frozen=True)
class Browser:
    """Who is signed in, and the cookie that shows who has signed in before."""

    user: User | None
    cookie: str


def _new_use(
    site: Site, session: Session, secret: str, browser: Browser, *, used: bool
) -> LinkUse | None:
    """What to record, if anything. Each visitor's opening of a link is recorded once."""
    link, owner = authentication.link_and_user(session, secret)
    maker = session.get(User, link.issued_by) if link.issued_by and not link.sent_to else None
    visitor = None
    if browser.user:
        visitor = session.get(User, browser.user.id) if browser.user.id != owner.id else None
    elif maker and sessions.browser_id(site, maker, browser.cookie):
        visitor = maker
    if not (visitor or (used and maker)):
        return None
    if visitor and not used:
        same = (LinkUse.user_id == owner.id, LinkUse.visitor_id == visitor.id)
        if session.scalar(select(exists().where(*same, LinkUse.at >= link.created_at))):
            return None
    signed_in = bool(visitor and browser.user)
    return LinkUse(user_id=owner.id, visitor=visitor, maker=maker, signed_in=signed_in, used=used)


def _record(
    site: Site, session: Session, secret: str, browser: Browser, *, used: bool
) -> LinkUse | None:
    owner = authentication.link_and_user(session, secret)[1]
    theirs = select(Enrolment.course_id).filter_by(user_id=owner.id).order_by(Enrolment.course_id)
    courses = [access.lock_course(session, each) for each in session.scalars(theirs).all()]
    owner = locked(session, owner.id)
    if use := _new_use(site, session, secret, browser, used=used):
        session.add(use)
        for course in courses:
            actor = use.visitor or owner
            audit.record(session, actor.id, course, "link", use.description, owner.id)
        if mail_queue.is_set_up(site) and owner.email:
            mail_queue.queue(session, mail_queue.LINK_USED, [owner.id])
    return use


def open_link(site: Site, secret: str, browser: Browser) -> None:
    with site.db.read() as session:
        if _new_use(site, session, secret, browser, used=False) is None:
            return
    with site.db.write() as session:
        _record(site, session, secret, browser, used=False)


def set_password(
    site: Site, secret: str, password: str, browser: Browser
) -> tuple[User, LinkUse | None]:
    """Use a link. Return its account, and what was recorded."""
    use = None

    def record(session: Session) -> None:
        nonlocal use
        if _new_use(site, session, secret, browser, used=True):  # Otherwise, lock no course.
            use = _record(site, session, secret, browser, used=True)

    return authentication.set_password(site, secret, password, record), use


def of_account(site: Site, actor: User) -> list[LinkUse]:
    """Newest first. They cannot be deleted, since whoever took the account would delete them."""
    with site.db.read() as session:
        query = select(LinkUse).filter_by(user_id=actor.id).order_by(LinkUse.id.desc())
        return list(session.scalars(query))
