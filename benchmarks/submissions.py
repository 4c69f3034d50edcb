"""Submissions a second over HTTP, beside a bare endpoint, and with ten times as many stored.

    python -m benchmarks.submissions [sqlite|postgresql]

The three servers take turns in short rounds, so that a change in the machine falls on all alike.
"""

import asyncio
import itertools
import random
import sys
import time
from dataclasses import dataclass, field

from sqlalchemy import func, insert, select

from benchmarks import big_class
from benchmarks.big_class import Target
from benchmarks.rig import DATABASES, Client, Rig, peak_megabytes, percentiles, rig
from grader.accounts.tokens import new_token
from grader.site import Site
from grader.store.tables import Instance, Submission, now

STUDENTS = 300
STORED = 20_000
CLIENTS = 16
ROUNDS = 20
ROUND_SIZE = 400

_numbers = itertools.count(1)


@dataclass
class Subject:
    name: str
    site: Site
    port: int
    pid: int
    targets: list[Target]
    tokens: dict[str, str]
    rng: random.Random = field(default_factory=lambda: random.Random(1))
    seconds: list[float] = field(default_factory=list)
    elapsed: float = 0.0

    @property
    def rate(self) -> float:
        return len(self.seconds) / self.elapsed


def _store_earlier_work(site: Site, count: int) -> None:
    """The submissions of variants that have been replaced, four each."""
    with site.db.write() as session:
        places = session.execute(select(Instance.problem_id, Instance.user_id)).all()
        rows = [
            {"problem_id": problem, "user_id": user, "generation": -1 - n // len(places)}
            | {"seed": 0, "retired": True}
            for n, (problem, user) in zip(range(count // 4), itertools.cycle(places))
        ]
        made = session.execute(insert(Instance).returning(Instance.id, Instance.user_id), rows)
        said = {
            "received_at": now(),
            "answers": {"R": "12.5"},
            "marks": {"R": {"status": "correct"}},
        }
        session.execute(
            insert(Submission),
            [
                {"instance_id": instance, "submitted_by": user, "number": number, **said}
                for instance, user in made.all()
                for number in range(1, 5)
            ],
        )


def _subject(made: Rig, name: str, stored: int, *, bare: bool = False) -> Subject:
    site, installed = made.install()
    targets = big_class.ready(site, STUDENTS)
    _store_earlier_work(site, stored)
    site.types.close()
    tokens = {login: new_token(site, login) for login in {t.login for t in targets}}
    return Subject(name, site, *made.serve(installed, bare=bare), targets, tokens)


async def _round(subject: Subject) -> None:
    queue = [subject.rng.choice(subject.targets) for _ in range(ROUND_SIZE)]
    work = [(target, target.body(subject.rng)) for target in queue]

    async def submit(client: Client) -> None:
        while work:
            target, body = work.pop()
            headers = {
                "Authorization": f"Bearer {subject.tokens[target.login]}",
                "Idempotency-Key": str(next(_numbers)),
                "Content-Type": "application/json",
            }
            path = f"/api/v1/instances/{target.instance_id}/submissions"
            status, reply = await client.send("POST", path, headers, body)
            assert status == 201, reply
        client.close()
        subject.seconds += client.seconds

    started = time.perf_counter()
    await asyncio.gather(*(submit(Client(subject.port)) for _ in range(CLIENTS)))
    subject.elapsed += time.perf_counter() - started


def _stored(site: Site) -> int:
    with site.db.read() as session:
        return session.scalar(select(func.count()).select_from(Submission)) or 0


def measure(database: str) -> None:
    with rig(database) as made:
        bare = _subject(made, "bare endpoint", STORED, bare=True)
        ours = _subject(made, "the service", STORED)
        full = _subject(made, "ten times stored", 10 * STORED)
        subjects = [bare, ours, full]
        time.sleep(6)  # `grader serve` lists its problem types as it starts.
        for subject in subjects:
            asyncio.run(_round(subject))
            subject.seconds, subject.elapsed = [], 0.0
        before = [_stored(subject.site) for subject in subjects]
        for turn in range(ROUNDS):
            for subject in subjects[:: -1 if turn % 2 else 1]:
                asyncio.run(_round(subject))
        print(f"{database}: a second, p50 / p95 / p99 in ms, peak memory")
        for subject, earlier in zip(subjects, before, strict=True):
            assert _stored(subject.site) - earlier == len(subject.seconds)
            figures = f"{subject.rate:6.0f}  {percentiles(subject.seconds):>16}"
            print(f"  {subject.name:18}{figures}  {peak_megabytes(subject.pid):4.0f} MB")
        print(
            f"  of bare: {ours.rate / bare.rate:.0%}; ten times stored: {full.rate / ours.rate:.0%}"
        )


if __name__ == "__main__":
    for each in sys.argv[1:] or DATABASES:
        measure(each)
