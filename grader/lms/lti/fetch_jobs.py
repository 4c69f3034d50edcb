"""The jobs that fetch an LMS course's class list and gradebook columns."""

import time
from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, TypeAdapter, ValidationError
from sqlalchemy import update
from sqlalchemy.orm import Session, undefer

from grader.courses import access
from grader.enrolment import class_list_file
from grader.errors import explain
from grader.lms.lti import activity_links, calls, class_list_sync, messages
from grader.lms.lti.calls import CallError
from grader.lms.lti.messages import Address, Identifier, Person, TidyText, parse_id
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Job, now
from grader.store.tables.lti import Context

MAX_PAGES = 2000
MAX_MEMBERS = 2 * class_list_file.MAX_STUDENTS
# After this time, a job stops fetching pages. The next job continues.
STEP_SECONDS = 2.0

_MEMBERS = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
_COLUMNS = "application/vnd.ims.lis.v2.lineitemcontainer+json"


class _Page(BaseModel):
    members: list[Person]


class _Progress(BaseModel):
    began: datetime
    url: str | None
    visited: list[str] = []
    members: list[Person] = []


class _Column(BaseModel):
    id: Address
    label: TidyText = None
    resourceId: TidyText = None
    resourceLinkId: Annotated[Identifier | None, BeforeValidator(lambda it: it or None)] = None


def _read_page(services: calls.Services, progress: _Progress, url: str) -> None:
    if url in progress.visited or len(progress.visited) >= MAX_PAGES:
        raise CallError(f"The LMS's pages go round in a circle, or number over {MAX_PAGES:,}.")
    reply = services.call(messages.MEMBERS_SCOPE, url, _MEMBERS)
    try:
        progress.members += _Page.model_validate(calls.body(reply)).members
    except ValidationError as error:
        raise CallError(f"The LMS's class list cannot be read ({explain(error)}).") from error
    progress.url = calls.next_page(reply)
    progress.visited.append(url)
    if len(progress.members) > MAX_MEMBERS:
        raise CallError(f"The LMS's class list has over {MAX_MEMBERS:,} people.")
    if not (progress.url or progress.members):
        raise CallError("The LMS's class list is empty. It does not even list an instructor.")


def _finish(session: Session, job: Job, context: Context | None) -> Context | None:
    """End the job and return its context, read again. None means: discard the job's result."""
    if context:
        access.lock_course(session, context.course_id)
    return session.get(Context, job.target_id) if jobs.end(session, job.id) else None


def sync(site: Site, job: Job, seconds: float) -> None:
    """Fetch some pages of the class list. After the last page, a separate job applies the list."""
    with site.db.read() as session:
        context = session.get(Context, job.target_id, options=[undefer(Context.progress)])
    first_page = {"began": now(), "url": context and context.members_url}
    progress = _Progress.model_validate((context and context.progress) or first_page)
    complete, stop = not progress.url, time.monotonic() + STEP_SECONDS
    try:
        if context and progress.url:
            with calls.Services(site, context, seconds) as services:
                while progress.url:
                    _read_page(services, progress, progress.url)
                    if time.monotonic() > stop:
                        break
    except CallError as error:
        with site.db.write() as session:
            if error.temporary:
                change = update(Context).where(Context.id == job.target_id)
                session.execute(change.values(sync_error=str(error)))
            elif jobs.end(session, job.id, str(error)):
                class_list_sync.give_up(session, job, str(error))
        if error.temporary:
            raise
        return
    with site.db.write() as session:
        if not (context := _finish(session, job, context)):
            return
        if complete:
            class_list_sync.apply(session, context, progress.members, progress.began)
        else:
            context.progress, context.sync_error = progress.model_dump(mode="json"), None
            jobs.add(session, class_list_sync.SYNC, [context.id])


def _columns_scope(services: calls.Services) -> str:
    """Choose the scope for reading columns. Some platforms grant only the read-write scope."""
    try:
        services.access_token(messages.READ_COLUMNS_SCOPE)
    except CallError as error:
        if "invalid_scope" not in str(error):
            raise
        return messages.COLUMNS_SCOPE
    return messages.READ_COLUMNS_SCOPE


def _columns(site: Site, context: Context, seconds: float) -> list[_Column]:
    found: list[_Column] = []
    url, visited = context.lineitems_url, set[str]()
    with calls.Services(site, context, seconds) as services:
        scope = _columns_scope(services)
        while url and url not in visited:
            visited.add(url)
            reply = services.call(scope, url, _COLUMNS)
            found += TypeAdapter(list[_Column]).validate_python(calls.body(reply))
            url = calls.next_page(reply)
    return found


def find_columns(site: Site, job: Job, seconds: float) -> None:
    """Find the columns of links that nobody has opened yet.

    A launch also gives the column, so it is not an error if the LMS refuses to list them.
    """
    with site.db.read() as session:
        context = session.get(Context, job.target_id)
    columns = []
    try:
        columns = _columns(site, context, seconds) if context else []
    except (CallError, ValidationError) as error:
        if isinstance(error, CallError) and error.temporary and job.tries == 1:
            raise
    with site.db.write() as session:
        if not (context := _finish(session, job, context)):
            return
        for column in columns:
            before, _, number = (column.resourceId or "").partition(activity_links.RESOURCE_PREFIX)
            if (key := column.resourceLinkId) and not before and (named_id := parse_id(number)):
                link = activity_links.find(session, context, key)
                if not (link and link.lineitem_url):
                    activity_links.save(session, context, key, column.label, named_id, column.id)
