"""Parting an account from the people whom a platform signs in to it."""

from sqlalchemy import ColumnElement, delete, select, update
from sqlalchemy.orm import Session

from grader.store.tables.lti import Identity, Member, Score


def detach(session: Session, user_id: int, *conditions: ColumnElement[bool]) -> None:
    """They are newcomers at their next launch, who can link the account again by its password."""
    which = (Identity.user_id == user_id, *conditions)
    # Or the empty account that they may get next would clear their grades in the platform.
    theirs = select(Member.id).join(Identity).where(*which)
    session.execute(delete(Score).where(Score.member_id.in_(theirs)))
    session.execute(update(Identity).where(*which).values(user_id=None, proof=None))
