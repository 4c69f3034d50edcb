"""What every table is built on."""

from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, DateTime, Dialect, Double, ForeignKey, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

MAX_ID = 2**31 - 1


def now() -> datetime:
    """The server's time."""
    return datetime.now(UTC)


class Moment(TypeDecorator[datetime]):
    """An instant, stored as UTC. SQLite keeps no zones, so neither database is given one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    """Constraints are named, so that migrations can find them on SQLite."""

    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        float: Double,
        datetime: Moment,
        dict[str, Any]: JSON(none_as_null=True),
        list[Any]: JSON(none_as_null=True),
    }

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


def owned_by(table: str, *, index: bool = False) -> Mapped[Any]:
    """A column that refers to a row of `table`. Deleting that row deletes this one too."""
    return mapped_column(ForeignKey(f"{table}.id", ondelete="CASCADE"), index=index)


# SQLite otherwise hands a deleted row's id to the next one, and old links would lead to it.
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}
