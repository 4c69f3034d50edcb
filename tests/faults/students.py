"""Students on real connections: one with a browser that runs no scripts, and a busy class."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from html.parser import HTMLParser

import requests
from sqlalchemy import select

from grader.accounts.authentication import new_link
from grader.store.tables import Submission
from tests.support.servers import wait_for

PASSWORD = "a sample pass phrase"


def hidden_fields(page):
    """What a page's forms would post without anything being typed."""
    fields = {}

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            if tag == "input" and (own := dict(attributes)).get("type") == "hidden":
                fields[own["name"]] = own["value"]

    Reader().feed(page.text)
    return fields


def signed_in(stack, login):
    """A browser, and the link by which it set its password."""
    browser, link = requests.Session(), stack.address + new_link(stack.site, login)
    browser.headers["Connection"] = "close"
    form = hidden_fields(browser.get(link, timeout=60)) | {"password": PASSWORD, "again": PASSWORD}
    assert "Sign out" in browser.post(link, form, timeout=60).text
    return browser, link


def post(stack, instance, answer, key):
    url = f"{stack.api.root}/instances/{instance['id']}/submissions"
    headers = stack.api.headers | {"Idempotency-Key": key}
    return requests.post(url, json={"answers": {"R": str(answer)}}, headers=headers, timeout=90)


def stored(stack, instance):
    """The id and answer of each of its submissions."""
    ours = select(Submission.id, Submission.answers).filter_by(instance_id=instance["id"])
    return [(id, answers["R"]) for id, answers in stack.rows(ours.order_by(Submission.number))]


@contextmanager
def answering(stack):
    """Answers stream in throughout the block, each sent again until it is acknowledged.

    Yields a function that waits for a few more to be marked. At the end, exactly those that were
    acknowledged are stored, and every job has ended.
    """
    instances, stop = stack.problems(attempts=None), threading.Event()
    acknowledged = {instance["id"]: [] for instance in instances}

    def marked(instance, answer):
        with suppress(requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            reply = post(stack, instance, answer, f"key-{answer}")
            assert reply.status_code in (201, 502, 503), reply.text
            return reply.ok and reply.json()

    def student(instance):
        for answer in itertools.takewhile(lambda _: not stop.wait(0.05), range(10_000, 11_500)):
            receipt = wait_for(lambda: marked(instance, answer), "a receipt")  # noqa: B023
            assert receipt["parts"]["R"]["status"] == "incorrect"
            acknowledged[instance["id"]].append((receipt["id"], str(answer)))

    def go_on():
        enough = sum(map(len, acknowledged.values())) + 4
        wait_for(
            lambda: (
                sum(map(len, acknowledged.values())) >= enough or any(s.done() for s in students)
            ),
            "answers to be marked",
        )

    with ThreadPoolExecutor() as pool:
        students = [pool.submit(student, instance) for instance in instances]
        try:
            go_on()
            yield go_on
            go_on()
        finally:
            stop.set()
    for each in students:
        each.result()
    assert {instance["id"]: stored(stack, instance) for instance in instances} == acknowledged
    stack.wait_for_jobs()
