"""The least work that storing an answer takes with Flask and SQLAlchemy, to compare against.

Two selects, one insert and one commit, on the service's own tables and database settings.
"""

import hashlib
import json

from flask import Flask, request
from sqlalchemy import select

from grader import settings
from grader.store.database import Database
from grader.store.tables import Credential, Instance, Submission, now


def create() -> Flask:
    app, database = Flask(__name__), Database(settings.from_environment())

    @app.get("/healthz")
    def ready() -> str:
        return "ok"

    @app.post("/api/v1/instances/<int:instance_id>/submissions")
    def submit(instance_id: int) -> tuple[dict[str, int], int]:
        digest = hashlib.sha256(request.headers["Authorization"].split()[1].encode()).hexdigest()
        with database.write() as session:
            token = session.scalars(select(Credential).where(Credential.digest == digest)).one()
            instance = session.get_one(Instance, instance_id)
            submission = Submission(
                instance_id=instance.id,
                number=int(request.headers["Idempotency-Key"]),
                submitted_by=token.user_id,
                received_at=now(),
                answers=json.loads(request.get_data())["answers"],
                marks={},
            )
            session.add(submission)
        return {"id": submission.id}, 201

    return app
