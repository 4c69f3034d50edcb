"""The memory that reading one file may take. A small file can stand for a great deal."""

from grader.errors import InvalidError

MAX_HELD_BYTES = 48 * 2**20


class MemoryBudget:
    """Whatever will be kept of a file is reckoned here first, in bytes."""

    def __init__(self) -> None:
        self.left = MAX_HELD_BYTES

    def take(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise InvalidError(
                f"The file would take over {MAX_HELD_BYTES // 2**20} MB of memory to read. "
                "Copy just the columns that are needed into a new file, and save it as CSV UTF-8."
            )
