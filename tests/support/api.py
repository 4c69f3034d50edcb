"""The API over real HTTP, and the whole job done through it."""

import csv
import io

import requests

from tests.support.servers import wait_for

BUNDLED = ["absolute-maximum-moment", "moment-distribution", "truss-influence"]
ROSTER = b"First name,Last name,Email\nAda,Sample,ada@example.edu\nBo,Sample,bo@example.edu\n"


class Api:
    def __init__(self, address, token):
        self.root = f"{address}/api/v1"
        self.headers = {"Authorization": f"Bearer {token}"}

    def request(self, method, path, **options):
        url = path if path.startswith("http") else self.root + path
        return requests.request(method, url, headers=self.headers, timeout=60, **options)

    def post(self, path, **options):
        response = self.request("POST", path, **options)
        assert response.ok, response.text
        return response.json()

    def items(self, path):
        page = self.request("GET", path).json()
        return page["items"] + (self.items(page["next"]) if page["next"] else [])

    def publish(self, types, conventions=None, **terms):
        settings = {"title": "Structures", "timezone": "UTC"}
        if conventions:
            settings["conventions"] = conventions
        course = self.post("/courses", json=settings)["id"]
        self.post(f"/courses/{course}/roster", data=ROSTER)
        body = {"title": "Week 1", "problems": [{"type": t} for t in types], "published": True}
        return course, self.post(f"/courses/{course}/assignments", json=body | terms)["id"]

    def settled(self, assignment):
        def instances():
            found = self.items(f"/assignments/{assignment}/instances")
            return all(each["status"] != "waiting" for each in found) and found

        return wait_for(instances, "the instances")

    def answer_rightly(self, instance):
        answers = {name: str(part["key"]) for name, part in instance["parts"].items()}
        return self.post(f"/instances/{instance['id']}/submissions", json={"answers": answers})


def whole_job(api):
    """Publish the bundled types, let one student join late, answer, and read the gradebook."""
    course, assignment = api.publish(BUNDLED)
    api.post(f"/courses/{course}/roster", data=b"email\nlate@example.edu\n")
    instances = api.settled(assignment)
    assert [(each["status"], each["error"]) for each in instances] == [("ready", None)] * 9
    for instance in instances:
        if instance["student"] != "bo@example.edu":
            assert api.answer_rightly(instance)["score"] == 1
    text = api.request("GET", f"/courses/{course}/gradebook.csv").content.decode("utf-8-sig")
    totals = {row["Email"]: row["Total (out of 3)"] for row in csv.DictReader(io.StringIO(text))}
    assert totals == {"ada@example.edu": "3", "bo@example.edu": "", "late@example.edu": "3"}
