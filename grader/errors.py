"""Why something was refused. Pages, the API and commands each show these in their own way."""

from pydantic import ValidationError

MAX_CAUSES = 5


class RefusedError(Exception):
    """A request that cannot be met. The message names the cause and is fit to show."""


class InvalidError(RefusedError):
    """The input is wrong."""


class NotFoundError(RefusedError):
    """There is no such thing, or the asker may not know that there is."""


class ForbiddenError(RefusedError):
    """The asker's role does not allow it."""


class ConflictError(RefusedError):
    """The input is sound, but not in the present state."""


def explain(error: ValidationError) -> str:
    """The first few causes of a failed validation, each with its place. Lists count from 1."""
    causes = []
    for fault in error.errors()[:MAX_CAUSES]:
        place = " ".join(
            str(step + 1) if isinstance(step, int) else step[:60] for step in fault["loc"]
        )
        cause = fault["msg"].removeprefix("Value error, ")
        causes.append(f"{place}: {cause}" if place else cause)
    return "; ".join(causes)
