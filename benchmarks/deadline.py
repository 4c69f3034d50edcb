"""A thousand signed-in students open their assignment and answer, all within one minute.

    python -m benchmarks.deadline [sqlite|postgresql]

Each opens the assignment and a problem, has an answer read back, and checks two, by the pages.
"""

import asyncio
import random
import re
import sys
import time
from collections import Counter
from urllib.parse import urlencode

from flask import Response, session
from sqlalchemy import select

from benchmarks import big_class
from benchmarks.big_class import Target
from benchmarks.rig import DATABASES, Client, peak_megabytes, percentiles, rig
from grader.site import Site
from grader.store.tables import Submission, User
from grader.web.app import create_app
from grader.web.pages import sign_in

STUDENTS = 1000
ARRIVAL_SECONDS = 50


def _cookies(site: Site) -> dict[str, str]:
    """Signs the students in beforehand, as hashing their passwords would take most of a minute."""
    app, cookies = create_app(site), {}
    with site.db.read() as reading:
        users = reading.scalars(select(User)).all()
    for user in users:
        with app.test_request_context():
            sign_in.start_session(user)
            session["csrf_token"] = f"{user.id:040}"
            app.session_interface.save_session(app, session, response := Response())
            cookies[user.login] = response.headers["Set-Cookie"].partition(";")[0]
    return cookies


async def _student(
    client: Client, target: Target, cookie: str, statuses: Counter[int]
) -> list[tuple[int, str, str]]:
    """Returns the answers that were acknowledged."""
    rng, page = random.Random(target.instance_id), f"/instances/{target.instance_id}"
    await asyncio.sleep(rng.uniform(0, ARRIVAL_SECONDS))
    for path in ("/assignments/1", page):
        status, html = await client.send("GET", path, {"Cookie": cookie})
        statuses[status] += 1
    token = re.findall(r'name="csrf_token" value="([^"]+)"', html.decode())[0]
    kind = "application/x-www-form-urlencoded"
    headers, taken = {"Cookie": cookie, "Content-Type": kind, "HX-Request": "true"}, []
    for seen in range(2):
        name, text = target.answer(rng)
        form = {"csrf_token": token, f"answer.{name}": text, "only": name, "seen": seen}
        for path in (f"{page}/echo/{name}", page)[seen:]:
            status, _ = await client.send("POST", path, headers, urlencode(form).encode())
            statuses[status] += 1
        if status == 200:
            taken.append((target.instance_id, name, text))
    client.close()
    return taken


def measure(database: str) -> None:
    with rig(database) as made:
        site, installed = made.install()
        targets = big_class.ready(site, STUDENTS)
        site.types.close()
        random.Random(1).shuffle(targets)
        chosen = {target.login: target for target in targets}
        cookies, (port, pid) = _cookies(site), made.serve(installed)
        time.sleep(6)  # `grader serve` lists its problem types as it starts.
        clients, statuses = {login: Client(port) for login in chosen}, Counter[int]()

        async def everyone() -> list[list[tuple[int, str, str]]]:
            visits = (_student(clients[k], chosen[k], cookies[k], statuses) for k in chosen)
            return await asyncio.gather(*visits)

        started = time.perf_counter()
        acknowledged = Counter(answer for taken in asyncio.run(everyone()) for answer in taken)
        elapsed = time.perf_counter() - started
        with site.db.read() as reading:
            rows = reading.execute(select(Submission.instance_id, Submission.answers))
            stored = Counter((i, *pair) for i, answers in rows for pair in answers.items())
        seconds = [each for client in clients.values() for each in client.seconds]
        print(
            f"{database}: {len(chosen)} students in {elapsed:.0f} s; replies {dict(statuses)}; "
            f"{acknowledged.total()} answers acknowledged, {(acknowledged - stored).total()} lost, "
            f"{(stored - acknowledged).total()} extra; p50 / p95 / p99 {percentiles(seconds)} ms; "
            f"peak {peak_megabytes(pid):.0f} MB"
        )


if __name__ == "__main__":
    for each in sys.argv[1:] or DATABASES:
        measure(each)
