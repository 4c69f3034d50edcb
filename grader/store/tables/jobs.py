"""The job table."""

from datetime import datetime

from sqlalchemy import Index
from sqlalchemy.orm import Mapped, mapped_column

from grader.store.tables.base import NEVER_REUSE_IDS, Base, now


class Job(Base):
    """Work for a worker. An open job can be claimed once `available_at` has passed."""

    __tablename__ = "jobs"
    __table_args__ = (
        Index(None, "status", "rank", "id"),
        Index(None, "kind", "target_id"),
        NEVER_REUSE_IDS,
    )

    kind: Mapped[str]
    target_id: Mapped[int]
    status: Mapped[str] = mapped_column(default="open")
    rank: Mapped[int]
    tries: Mapped[int] = mapped_column(default=0)
    available_at: Mapped[datetime] = mapped_column(default=now)
    sent_at: Mapped[datetime | None]
    error: Mapped[str | None]
